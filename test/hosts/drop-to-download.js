// Runs in the playground's page, in a browser that no test drives: drops two tables, asks for a plan, and downloads it.
const pause = () => new Promise((resolve) => setTimeout(resolve, 50));
const element = (id) => document.getElementById(id);

async function settled(text) {
  while (
    element("verdict")?.getAttribute("aria-busy") !== "false" ||
    !element("command")?.textContent.includes(text)
  )
    await pause();
}

async function pass() {
  await settled("sites.csv");
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File(["name,x,y,fixed cost\nA,0,0,1\nB,10,0,1\nC,20,0,1"], "depots.csv"));
  dataTransfer.items.add(new File(["name,x,y,demand\nP,0,0,1\nQ,10,0,1\nR,20,0,5"], "shops.csv"));
  document.dispatchEvent(Object.defineProperty(new Event("drop"), "dataTransfer", { value: dataTransfer }));
  await settled("depots.csv");
  element("max-open").value = "1";
  element("max-open").dispatchEvent(new Event("input"));
  await settled("--max-open 1");
  const createUrl = URL.createObjectURL;
  const saved = new Promise((resolve) => {
    URL.createObjectURL = (blob) => {
      resolve(blob);
      return createUrl(blob);
    };
  });
  element("download").click();
  return (await saved).text();
}

// The page may fetch nothing, but it may be left.
location.href = `/answer?${encodeURIComponent(await pass().catch(String))}`;
