package spreadsheet

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Clean removes from a cell what cannot be seen: outer spaces, zero-width marks, and the
// differences between kinds of space and between ways to compose an accent.
func Clean(text string) string {
	text = strings.TrimSpace(text)
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r >= utf8.RuneSelf }) {
		return text
	}
	return norm.NFC.String(strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("\ufeff\u200b\u200e\u200f\u2060\u00ad\r", r):
			return -1
		case unicode.IsSpace(r) && r != '\u3000': // the ideographic space is visibly another
			return ' '
		}
		return r
	}, text)))
}

// Fold gives the form in which headers are compared: "Operating Cost" is operating_cost.
func Fold(name string) string {
	folded, gap := make([]byte, 0, len(name)), false
	for _, r := range norm.NFKC.String(name) {
		if r == '_' || r == '-' || unicode.IsSpace(r) {
			gap = len(folded) > 0
			continue
		}
		if gap {
			folded, gap = append(folded, '_'), false
		}
		folded = utf8.AppendRune(folded, unicode.ToLower(unicode.ToUpper(r)))
	}
	return string(folded)
}

func words(name string) []string {
	return strings.FieldsFunc(Fold(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// IsTypo reports whether name is a slip of the fingers away from known.
func IsTypo(name, known string) bool {
	a, b := strings.Join(words(name), ""), strings.Join(words(known), "")
	allowed := min(3, 1+len(b)/6)
	if len(a) > len(b)+4*allowed || a == "" {
		return false
	}
	distance := levenshtein.ComputeDistance(a, b)
	swapped := distance == 2 && slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b))))
	return distance <= allowed || swapped
}

// Resembles reports whether name is a typo of known, or has its words in another form, in another
// order or among others: "capacity (2)" resembles capacities, and "Maximum flow" max_flow.
func Resembles(name, known string) bool {
	given, wanted := words(name), words(known)
	return IsTypo(name, known) || len(wanted) > 0 && !slices.ContainsFunc(wanted, func(word string) bool {
		return !slices.ContainsFunc(given, func(other string) bool { return sameStem(word, other) })
	})
}

func sameStem(a, b string) bool {
	const shortest = 3 // as in max and cap
	a, b = strings.TrimSuffix(a, "y"), strings.TrimSuffix(b, "y")
	return a == b || min(len(a), len(b)) >= shortest && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a))
}

var notesWords = []string{
	"note", "comment", "remark", "memo", "source", "reference", "ref", "description", "explanation", "unit", "readme", "about", "footnote", "code", "id",
	"bemerkung", "bemerkungen", "anmerkung", "kommentar", "quelle", "remarque", "commentaire", "nota", "備考", "注", "出典", "単位", "メモ",
}

// IsNotesName reports whether a column or a sheet is named as notes for people, as in "Data source".
func IsNotesName(name string) bool {
	return slices.ContainsFunc(words(name), func(word string) bool {
		return slices.Contains(notesWords, strings.TrimRight(word, "s0123456789"))
	})
}

// IsNotesOn reports whether a name that resembles a known one is that of notes, as in "Notes on
// routes". A word that marks notes counts for nothing if the known name has one too, as unit_cost has.
func IsNotesOn(name, known string) bool { return IsNotesName(name) && !IsNotesName(known) }
