package main

import (
	"bytes"
	_ "embed"
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

//go:embed Product.java
var apfloatProgram []byte

const apfloatJar = "/usr/share/java/apfloat.jar"

// apfloatProduct enters apfloat for Java, which goes to disk past blockBytes.
func apfloatProduct(blockBytes int) func(*ring) trial {
	return func(r *ring) trial {
		files := map[string][]byte{
			"Product.java": apfloatProgram,
			"x":            hex.AppendEncode(nil, bigInt(operand(1, r.n)).Bytes()),
			"y":            hex.AppendEncode(nil, bigInt(operand(2, r.n)).Bytes()),
		}
		command := []string{"java", "-cp", apfloatJar, "Product.java", strconv.Itoa(r.threads), strconv.Itoa(blockBytes)}
		return externalTrial(command, files, func(digits []byte) (digest, error) {
			raw, err := hex.AppendDecode(nil, digits) // both operands have their top bit set
			return digestWords(new(big.Int).SetBytes(raw).Bits(), nil), err
		})
	}
}

// externalTrial runs a command in a new directory that holds files. The command
// prints its seconds on one line, and then its answer.
func externalTrial(command []string, files map[string][]byte, digestAnswer func([]byte) (digest, error)) trial {
	var answer []byte
	var err error
	return trial{
		selfTimed: func() (seconds float64) {
			var output, clock []byte
			if output, err = runAmong(files, command); err == nil {
				clock, answer, _ = bytes.Cut(bytes.TrimSpace(output), []byte("\n"))
				seconds, err = strconv.ParseFloat(string(clock), 64)
			}
			return seconds
		},
		answer: func() (digest, error) {
			if err != nil {
				return digest{}, err
			}
			return digestAnswer(answer)
		},
	}
}

func runAmong(files map[string][]byte, command []string) (output []byte, err error) {
	dir, err := os.MkdirTemp("", "versus")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			return nil, err
		}
	}
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	if output, err = cmd.Output(); err != nil {
		return nil, fmt.Errorf("%s: %w", command[0], err)
	}
	return output, nil
}
