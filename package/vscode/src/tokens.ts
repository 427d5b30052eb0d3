// The grammar of annotations is injected into another extension's grammar for Haskell. So that annotations are
// highlighted without one too, the same patterns give semantic tokens.

import grammar from "../syntaxes/annotations.json";

export interface Token {
  line: number;
  start: number;
  length: number;
  type: string;
}

/** The type of semantic token for each scope of the grammar, by how the scope starts. */
export const TYPES: Record<string, string> = {
  comment: "comment",
  string: "string",
  "entity.name.function": "function",
  "entity.name.type": "type",
  "keyword.operator": "operator",
  keyword: "keyword",
  variable: "variable",
  constant: "number",
};

const { begin, end } = grammar.patterns[0];
const rules = grammar.repository.inside.patterns;
const types = rules.map(({ name }) => Object.entries(TYPES).find(([scope]) => name.startsWith(scope))?.[1] ?? "variable");

// Outside an annotation, only what can hide the start of one matters.
const outside = new RegExp(`(${begin})|(\\{-)|${rules[0].match}.*|${rules[1].match}`, "g");
const inComment = /\{-|-\}/g;
const inside = new RegExp([end, ...rules.map(({ match }) => match)].map((pattern) => `(${pattern})`).join("|"), "g");

export function tokens(lines: string[]): Token[] {
  const found: Token[] = [];
  let isInside = false;
  let depth = 0;
  lines.forEach((text, line) => {
    for (let at = 0; ; ) {
      const pattern = isInside ? inside : depth > 0 ? inComment : outside;
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (match === null) {
        return;
      }
      at = pattern.lastIndex;
      const place = { line, start: match.index, length: match[0].length };
      if (pattern === inComment) {
        depth += match[0] === "{-" ? 1 : -1;
      } else if (match[1] !== undefined) {
        isInside = !isInside;
        found.push({ ...place, type: "keyword" });
      } else if (isInside) {
        found.push({ ...place, type: types[match.slice(2).findIndex((group) => group !== undefined)] });
      } else if (match[2] !== undefined) {
        depth = 1;
      }
    }
  });
  return found;
}
