import { MAP_STYLE } from "../../src/report/map/frame.js";
import { Answer } from "./answer.js";
import type { Page } from "./controls.js";
import { Files } from "./files.js";
import { QuestionCard } from "./question.js";
import { Race } from "./race.js";
import { Speed } from "./speed.js";

const VIEWS = { plan: "Plan", race: "Race the swarms" };

export function App(page: Page) {
  const { view } = page.state;
  return (
    <>
      <style>{MAP_STYLE.text}</style>
      <header>
        <h1>
          swarm<span>loc</span>
        </h1>
        <nav>
          {Object.entries(VIEWS).map(([name, label]) => (
            <a key={name} href={`#${name}`} aria-current={name === view ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <p>
          Which sites should open? Particle swarms and proofs, in WebAssembly. Your files stay in this page.
        </p>
      </header>
      <main data-view={view}>
        {view === "race" && <Race {...page} />}
        <div id="left">
          <Files {...page} />
          <QuestionCard {...page} />
        </div>
        <div id="middle">
          <Answer {...page} />
          {view === "race" && <Speed {...page} />}
        </div>
      </main>
    </>
  );
}
