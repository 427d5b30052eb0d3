//! Verdicts into text, JSON, SARIF and HTML.
