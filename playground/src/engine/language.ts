// The library's language service. Offsets count UTF-16 units from the start of the text.
import type { Control } from "./protocol";
import { WorkQueue } from "./queue";

export interface TextRange {
  start: number;
  end: number;
}

export interface TextChange {
  range: TextRange;
  newText: string;
}

export type SyntaxKind =
  | "Comment"
  | "Keyword"
  | "Speed"
  | "Label"
  | "Species"
  | "Constant"
  | "Definition"
  | "Function"
  | "Number"
  | "Unit"
  | "Arrow"
  | "Operator"
  | "Text";

export interface Problem {
  range: TextRange;
  code: string;
  isError: boolean;
  message: string;
  remedy: string;
  fix?: TextChange;
}

export interface Reading {
  problems: Problem[];
  colours: { range: TextRange; kind: SyntaxKind }[];
}

export interface Completion {
  label: string;
  kind: SyntaxKind;
  detail: string;
  change: TextChange;
}

export interface Hover {
  range: TextRange;
  heading: string;
  lines: string[];
}

export interface Renaming {
  changes: TextChange[];
  refusal?: string;
}

/** It has a worker of its own, so it never waits for an analysis. If that fails, answers are empty. */
export class Language {
  private readonly queue = new WorkQueue({ kind: "language", question: "read", text: "A -> B @ k", offset: 0, name: "" });

  /** A failure is the one problem. */
  read(text: string, control?: Control): Promise<Reading> {
    return this.ask<Reading>("read", text, control, (message, remedy) => ({
      problems: [{ range: { start: 0, end: 0 }, code: "", isError: true, message, remedy }],
      colours: [],
    }));
  }

  complete(text: string, offset: number, control?: Control): Promise<Completion[]> {
    return this.ask("complete", text, control, () => [], offset);
  }

  describe(text: string, offset: number, control?: Control): Promise<Hover | null> {
    return this.ask("describe", text, control, () => null, offset);
  }

  findName(text: string, offset: number, control?: Control): Promise<TextRange | null> {
    return this.ask("findName", text, control, () => null, offset);
  }

  findDefinition(text: string, offset: number, control?: Control): Promise<TextRange | null> {
    return this.ask("findDefinition", text, control, () => null, offset);
  }

  findReferences(text: string, offset: number, control?: Control): Promise<TextRange[]> {
    return this.ask("findReferences", text, control, () => [], offset);
  }

  rename(text: string, offset: number, name: string, control?: Control): Promise<Renaming> {
    return this.ask<Renaming>("rename", text, control, (refusal) => ({ changes: [], refusal }), offset, name);
  }

  format(text: string, control?: Control): Promise<TextChange[]> {
    return this.ask("format", text, control, () => []);
  }

  private async ask<T>(
    question: string,
    text: string,
    control: Control | undefined,
    otherwise: (message: string, remedy: string) => T,
    offset = 0,
    name = "",
  ): Promise<T> {
    const result = await this.queue.add<T>({ kind: "language", question, text, offset, name }, control);
    return result.failure ? otherwise(result.failure.message, result.failure.remedy ?? "") : result.value;
  }
}
