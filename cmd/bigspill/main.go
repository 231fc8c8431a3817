// Bigspill computes with exact numbers that may be larger than memory.
// Run "bigspill --help" for its commands.
package main

import (
	"os"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/command"
)

func main() {
	os.Exit(command.Main(os.Args[1:]))
}
