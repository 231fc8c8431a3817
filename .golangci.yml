version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - misspell
    - unconvert
    - usestdlibvars
  exclusions:
    rules:
      # Conversions that are idle on one platform are needed on another.
      - linters: [unconvert]
        path: _(unix|linux|darwin|windows)\.go$

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
