package command

import "regexp"

// Messages quote what the user gave, and so do those of cobra and of the system.
// All of them pass here, where whatever is too long loses its middle.
var (
	quotation = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	longWord  = regexp.MustCompile(`\S{400,}`)
)

func abridge(message string) string {
	const quotationRunes, wordRunes, lineRunes = 120, 400, 1200
	message = elide(message, 8*lineRunes) // which spares the searches
	message = quotation.ReplaceAllStringFunc(message, func(text string) string { return elide(text, quotationRunes) })
	message = longWord.ReplaceAllStringFunc(message, func(text string) string { return elide(text, wordRunes) })
	return elide(message, lineRunes)
}

func elide(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most/2]) + "…" + string(runes[len(runes)-most/2+1:])
	}
	return text
}
