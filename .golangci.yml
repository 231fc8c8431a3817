version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - misspell
    - unconvert
    - usestdlibvars
  settings:
    staticcheck:
      # Generators of assembly read best with bare names for the instructions.
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/bigspill/bigspill/ntt/arm64text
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
