package numtext

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var separatorPattern = regexp.MustCompile(`^(?::=|==?>?|[:≈≃]|(?:is|equals)(?::|\s|$))`)

// labelOf returns the label that starts a line, such as "B(12) =", "%1 =" or
// "The sum is", or else nothing. It ends at the first separator outside
// brackets that has a number or the end of the line after it.
func labelOf(line string, base int) string {
	depth, previous := 0, rune(0)
	for i, r := range line[:min(len(line), maxTitleBytes)] {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case depth != 0, !strings.ContainsRune(":=≈≃ie", r), unicode.IsLetter(r) && previous != ' ':
		default:
			separator := separatorPattern.FindString(line[i:])
			value := line[i+len(separator):]
			isTime := separator == ":" && isDecimal(previous) && value != "" && isDecimal(rune(value[0]))
			if value = strings.TrimSpace(value); separator != "" && !isTime && (value == "" || startsNumber(value, base)) {
				if !isName(line[:i], value, base) {
					return ""
				}
				return line[:i+len(separator)]
			}
		}
		previous = r
	}
	return ""
}

func startsNumber(text string, base int) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return digitValue(first) < base || strings.ContainsRune("+.(iI"+minus, first)
}

// isName reports whether the text before a separator names the value after it.
// It does not if it could be a number itself, as in "1/3 = 0.333", or if it is a
// title that ends in a setting, as in "Bernoulli number, k = 100".
func isName(text, value string, base int) bool {
	lead, _, hasWords := aroundWords(text, base)
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case countDigits(text) > maxTitleDigits, unicode.IsDigit(first) && (looksComputed(lead) || strings.ContainsAny(lead, ",;")):
		return false
	case isCount(value) && strings.ContainsAny(outsideBrackets(text), ",;"):
		return false
	}
	return hasWords || unicode.IsLetter(first) || strings.ContainsAny(text, "!^*%$√")
}

var bracketsPattern = regexp.MustCompile(`[(\[{].*[)\]}]`)

func outsideBrackets(text string) string { return bracketsPattern.ReplaceAllString(text, "") }

// isAssignment reports whether a label is one name and "=", which no title is.
func isAssignment(label string) bool {
	name, found := strings.CutSuffix(label, "=")
	return found && len(strings.Fields(outsideBrackets(strings.TrimSuffix(name, ":")))) <= 1
}
