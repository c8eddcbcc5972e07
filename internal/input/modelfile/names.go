package modelfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// nameSet hands out distinct names. For each name it holds the last suffix tried on it.
type nameSet map[string]int

func newNameSet(size int) nameSet { return make(nameSet, size) }

// add reports whether the name was free.
func (s nameSet) add(name string) bool {
	if s[name] > 0 {
		return false
	}
	s[name] = 1
	return true
}

// unique takes and returns name, or else the first free one of name_2, name_3, …
func (s nameSet) unique(name string) string {
	candidate := name
	for !s.add(candidate) {
		s[name]++
		candidate = name + "_" + strconv.Itoa(s[name])
	}
	return candidate
}

// assign makes names safe and distinct, in place. Those that are safe already have first pick.
func (s nameSet) assign(names []*string, safe func(string) string) {
	var changed []*string
	for _, name := range names {
		original := *name
		if *name = safe(original); *name != original || !s.add(original) {
			changed = append(changed, name)
		}
	}
	for _, name := range changed {
		*name = s.unique(*name)
	}
}

// safeInLP keeps to the names that CPLEX, GLPK and HiGHS all read: flow[a b,é] is flow(a_b,#e9).
func safeInLP(name string) string {
	var safe strings.Builder
	for _, c := range name {
		switch {
		case c == '[':
			safe.WriteByte('(')
		case c == ']':
			safe.WriteByte(')')
		case c >= utf8.RuneSelf:
			fmt.Fprintf(&safe, "#%x", c)
		case unicode.IsLetter(c) || unicode.IsDigit(c) || strings.ContainsRune("(),.#$%&?@{}~!'", c):
			safe.WriteRune(c)
		default:
			safe.WriteByte('_')
		}
	}
	name = shorten(safe.String())
	if strings.HasSuffix(name, ",") {
		name += "_"
	}
	if name == "" || strings.IndexByte("0123456789.,", name[0]) >= 0 || misleadsInLP(strings.ToLower(name)) {
		return "_" + name
	}
	return name
}

// misleadsInLP reports whether some reader takes a name for a keyword, or its start for a number.
func misleadsInLP(lower string) bool {
	switch lower {
	case "free", "subject", "such", "lazy", "user":
		return true
	}
	return lpHeadings[lower] != lpNone || strings.HasPrefix(lower, "inf") || strings.HasPrefix(lower, "nan")
}

// safeInMPS changes only what free MPS cannot hold: spaces, and names that read as comments or keywords.
func safeInMPS(name string) string {
	name = shorten(strings.Map(func(c rune) rune {
		if c == ' ' || !unicode.IsPrint(c) {
			return '_'
		}
		return c
	}, name))
	if name == "" || strings.IndexByte("$*'", name[0]) >= 0 || name == "MARKER" || mpsHeadings[strings.ToUpper(name)] != mpsNone {
		return "_" + name
	}
	return name
}

// shorten leaves room within the formats' limit for a prefix and a suffix.
func shorten(name string) string {
	const longest = longestName - 15
	if len(name) <= longest {
		return name
	}
	return strings.ToValidUTF8(name[:longest], "")
}
