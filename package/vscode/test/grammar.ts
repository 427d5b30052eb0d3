// The injected grammar and the semantic tokens, on the same text.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { OnigScanner, OnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar } from "vscode-textmate";
import { TYPES, tokens } from "../src/tokens";

const LINES = [
  "{-@ reflect f' @-} -- {-@ lazy g @-}",
  "{-@ type :: x:Int -- why",
  "  -> {v:Nat | v > 1}@-} s = \"{-@\" {- {-@ no @-} -}",
  '<-@ LIQUID "--ple" @-> y <-@> z',
];

const EXPECTED =
  "keyword {-@, keyword reflect, variable f', keyword @-}, keyword {-@, function type, operator ::, variable x, " +
  "operator :, type Int, comment -- why, operator ->, variable v, operator :, type Nat, operator |, variable v, " +
  'operator >, number 1, keyword @-}, keyword <-@, keyword LIQUID, string "--ple", keyword @->';

/** Stands for another extension's grammar. */
const HASKELL = JSON.stringify({
  scopeName: "source.haskell",
  patterns: [{ name: "comment", match: "--.*" }, { name: "string", match: '"[^"]*"' }, { include: "#block" }],
  repository: { block: { name: "comment", begin: "\\{-", end: "-\\}", patterns: [{ include: "#block" }] } },
});

void test("semantic tokens", () => {
  const shown = tokens(LINES).map(({ line, start, length, type }) => `${type} ${LINES[line].slice(start, start + length)}`);
  assert.equal(shown.join(", "), EXPECTED);
});

void test("the injected grammar", async () => {
  await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns: string[]) => new OnigScanner(patterns),
      createOnigString: (text: string) => new OnigString(text),
    }),
    loadGrammar: (scope) => {
      const text = scope === "source.haskell" ? HASKELL : readFileSync("syntaxes/annotations.json", "utf8");
      return Promise.resolve(parseRawGrammar(text, "grammar.json"));
    },
    getInjections: (scope) => (scope === "source.haskell" ? ["liquidhaskell.annotation"] : []),
  });
  const grammar = await registry.loadGrammar("source.haskell");
  assert.ok(grammar);
  const shown: string[] = [];
  let state = INITIAL;
  for (const line of LINES) {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    for (const { scopes, startIndex, endIndex } of result.tokens) {
      const scope = scopes[scopes.length - 1];
      const type = Object.entries(TYPES).find(([start]) => scope.startsWith(start) && scope.includes("liquid"));
      shown.push(...(type ? [`${type[1]} ${line.slice(startIndex, endIndex)}`] : []));
    }
  }
  assert.equal(shown.join(", "), EXPECTED);
});
