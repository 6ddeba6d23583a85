// The part of saxen that is used. The package has no types.
declare module "saxen" {
  export class Parser {
    on(event: "openTag", listener: (name: string, attributes: () => Record<string, string>) => void): this;
    on(event: "closeTag" | "cdata", listener: (name: string) => void): this;
    on(event: "text", listener: (text: string) => void): this;
    on(event: "error", listener: (error: Error) => void): this;
    write(xml: string): Parser;
    end(): unknown;
    stop(): void;
  }
}
