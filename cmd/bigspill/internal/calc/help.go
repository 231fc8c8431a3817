package calc

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Help lists the operators, constants and functions.
func Help() string {
	var text strings.Builder
	text.WriteString("Below, z and w are any numbers, x and y real ones, q a fraction, and other letters integers.\n")
	for _, section := range table {
		fmt.Fprintf(&text, "\n%s:\n", section.title)
		for _, f := range section.functions {
			fmt.Fprintf(&text, "  %-22s%s\n", f.usage, f.description())
		}
	}
	return text.String()
}

// description adds its other names to what a function is about.
func (f *function) description() string {
	for _, alias := range slices.Sorted(maps.Keys(aliases)) {
		if byName[alias][0] == f {
			return f.about + "; also called " + alias
		}
	}
	return f.about
}
