module github.com/bigspill/bigspill/bern/internal/modp/asm

go 1.26.0

require github.com/mmcloughlin/avo v0.6.0

require (
	github.com/bigspill/bigspill/ntt/arm64text v0.0.0
	golang.org/x/mod v0.44.0 // indirect
	golang.org/x/sync v0.25.0 // indirect
	golang.org/x/tools v0.54.0 // indirect
)

replace github.com/bigspill/bigspill/ntt/arm64text => ../../../../ntt/arm64text
