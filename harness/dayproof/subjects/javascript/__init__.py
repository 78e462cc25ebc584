"""JavaScript and TypeScript subjects, which run in Node.js."""
