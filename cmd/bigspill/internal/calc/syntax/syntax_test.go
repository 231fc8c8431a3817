package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

func postfix(code []Step) string {
	var words []string
	for _, step := range code {
		switch step.Kind {
		case Operator:
			words = append(words, fmt.Sprint(step.Text, ":", step.Operands))
		case Call:
			var arguments []string
			for _, argument := range step.Arguments {
				arguments = append(arguments, postfix(argument))
			}
			words = append(words, step.Text+"("+strings.Join(arguments, ", ")+")")
		default:
			words = append(words, step.Text)
		}
	}
	return strings.Join(words, " ")
}

func TestPrecedence(t *testing.T) {
	for line, want := range map[string]string{
		"1 - 2 - 3*4":           "1 2 -:2 3 4 *:2 -:2",
		"-2^-3^4!":              "2 3 4 !:1 ^:2 -:1 ^:2 -:1",
		"1 << 2 + 3 % +4":       "1 2 3 4 %:2 +:2 <<:2",
		"−a × b ÷ (c ** 2)!!":   "a -:1 b *:2 c 2 ^:2 !!:1 /:2",
		"x = f(1, g(), 2e3i);;": "f(1, g(), 2e3i)",
		"prod(k, 1, n, k+1)/2":  "prod(k, 1, n, k 1 +:2) 2 /:2",
		"1<<2<3>>4":             "1 2 <<:2 3 4 >>:2 <:2",
		"x = 5!==(a!=b)":        "5 !:1 a b !=:2 ==:2",
		"f(x) = x ≥ -1":         "x 1 -:1 >=:2",
		`load('C:\a "b"') # c`:  `load(C:\a "b")`,
	} {
		statements, err := Parse(line)
		if err != nil || len(statements) != 1 || postfix(statements[0].Code) != want {
			t.Errorf("%s: got %v, %v; want %s", line, statements, err, want)
		}
	}
}

func TestErrorsPointAtTheirColumn(t *testing.T) {
	for line, want := range map[string]string{
		"2+*3":                             `column 3: expected a number, a name or "(", found "*"`,
		"π×(1":                             `column 5: expected ")", found the end of the line`,
		"1+2)":                             "column 4: this bracket closes nothing",
		"2pi":                              `column 2: expected an operator, found "pi"`,
		"1 000":                            `column 3: expected an operator, found "000"`,
		"1.2.3":                            `column 4: expected an operator, found ".3"`,
		"1,234":                            "column 2: a comma only parts",
		"1 = 2":                            `column 3: write == to compare`,
		"1 \xff":                           `column 3: "\xff" has no meaning here`,
		`load("a`:                          "column 6: this quotation mark is never closed",
		"1 < 2 < 3":                        "column 7: comparisons do not chain",
		"f(x, 2) = 1":                      "column 6: a parameter must be a name",
		"f(x, x) = 1":                      `column 6: "x" is a parameter already`,
		`f("a" + 1)`:                       `column 7: expected ")"`,
		"if(x = 1, 2, 3)":                  `column 6: write == to compare`,
		nest("(", ")"):                     "column 502: the expression is nested more than 500 deep",
		nest("a", ""):                      "column 1: this name is longer than 255 bytes",
		nest("-", ""):                      "column 502: the expression is nested",
		nest("2^", ""):                     "column 1003: the expression is nested",
		nest("1+", "+1+1+1+1+1+1+1+1+1+1"): "column 20001: the line has more than 20000 tokens",
		strings.Repeat("1", MaxLine+1):     "column 1: the line is longer than 1 MiB",
	} {
		if _, err := Parse(line); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", line, err, want)
		}
	}
}

func TestRoles(t *testing.T) {
	statements, err := Parse("digits 1,000; digits -1; digits = 2; help <=; help!; help sin # c\n f(x, y) = x*y  ; g() = 1")
	var got []string
	for _, s := range statements {
		got = append(got, fmt.Sprint(s.Role, "|", s.Name, "|", s.Parameters, "|", s.Text))
	}
	want := []string{"3|digits|[]|1,000", "0||[]|", "1|digits|[]|", "3|help|[]|<=", "0||[]|", "3|help|[]|sin", "2|f|[x y]|f(x, y) = x*y", "2|g|[]|g() = 1"}
	if !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func nest(before, after string) string {
	return strings.Repeat(before, 1000) + "1" + strings.Repeat(after, 1000)
}

func TestLines(t *testing.T) {
	const text = "1\r\n12\\\r\n34\n\nπ"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, input := range []string{text, text + "\n", text + `\`, "\uFEFF" + text, utf16, "1\r12\\\r34\r\rπ\r"} {
		var got []string
		lines := NewLines(strings.NewReader(input))
		for lines.Scan() {
			got = append(got, fmt.Sprint(lines.Number(), ":", lines.Text()))
		}
		if !slices.Equal(got, []string{"1:1", "2:1234", "4:", "5:π"}) || lines.Err() != nil {
			t.Errorf("%q: got %q, %v", input, got, lines.Err())
		}
	}
	long := NewLines(strings.NewReader(strings.Repeat("1", 3*MaxLine)))
	if !long.Scan() || len(long.Text()) <= MaxLine || len(long.Text()) > 2*MaxLine {
		t.Errorf("a long line is cut at %d bytes", len(long.Text()))
	}
}

// FuzzParse checks that code leaves one value on its stack, and errors point into the line.
func FuzzParse(f *testing.F) {
	f.Add(`x = -0x1f + 1_0.5e-3i * f(2, 3)! ^ 4 << load("a"); g(n) = prod(k, 1, n, k) < 2; digits 5 # c`)
	f.Fuzz(func(t *testing.T, line string) {
		statements, err := Parse(line)
		if e, ok := errors.AsType[*Error](err); err != nil && (!ok || e.Column < 1 || e.Column > utf8.RuneCountInString(line)+1) {
			t.Fatal(err)
		}
		for _, s := range statements {
			if s.Role != Command {
				checkBalance(t, s.Code)
			}
		}
	})
}

func checkBalance(t *testing.T, code []Step) {
	depth := 0
	for _, step := range code {
		if depth += 1 - step.Operands; depth < 1 || step.Kind == Number && ReadLiteral(step.Text).Digits == "" {
			t.Fatalf("bad code: %s", postfix(code))
		}
		for _, argument := range step.Arguments {
			checkBalance(t, argument)
		}
	}
	if depth != 1 {
		t.Fatalf("bad code: %s", postfix(code))
	}
}
