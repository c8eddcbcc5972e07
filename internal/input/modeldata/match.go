package modeldata

import "strings"

// Match reports whether a name fits a pattern, in which * matches any text and nothing else is special.
func Match(pattern, name string) bool {
	first, pattern, wild := strings.Cut(pattern, "*")
	name, found := strings.CutPrefix(name, first)
	if !wild || !found {
		return found && name == ""
	}
	for {
		var piece string
		if piece, pattern, wild = strings.Cut(pattern, "*"); !wild {
			return strings.HasSuffix(name, piece)
		}
		// The earliest occurrence leaves the most for the pieces after it.
		if _, name, found = strings.Cut(name, piece); !found {
			return false
		}
	}
}
