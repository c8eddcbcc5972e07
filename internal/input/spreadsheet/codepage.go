package spreadsheet

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// inferCodePage chooses between Windows-1252 and Shift-JIS for a file that is not Unicode.
// Most bytes are legal in both, so it asks which reading looks like a language.
func inferCodePage(name string, data []byte) (source encoding.Encoding, warning string, err error) {
	if at := strayByte(data); at >= 0 {
		return nil, "", inputerr.Place{File: name, Line: lineAt(decode(charmap.Windows1252, data[:at]))}.Errorf(
			"the file is UTF-8, but this line has a character in another encoding; type it again, and save the file as UTF-8")
	}
	western, eastern := decode(charmap.Windows1252, data), decode(japanese.ShiftJIS, data)
	isWestern, isJapanese := looksWestern(western), looksJapanese(eastern)
	line, westernWord := firstForeignWord(western)
	_, easternWord := firstForeignWord(eastern)
	place := inputerr.Place{File: name, Line: line}
	const inferred = "%s: read as %s, which gives %q; if that is wrong, set `encoding`"
	switch {
	case strings.ContainsFunc(western, isBinary):
		return charmap.Windows1252, "", nil // the caller says that it is not text
	case isJapanese && !isWestern:
		return japanese.ShiftJIS, fmt.Sprintf(inferred, place, "Shift-JIS", easternWord), nil
	case isWestern && !isJapanese:
		return charmap.Windows1252, fmt.Sprintf(inferred, place, "Windows-1252", westernWord), nil
	}
	return nil, "", place.Errorf("the file is not UTF-8 and its encoding is unclear: Windows-1252 gives %q and Shift-JIS gives %q; "+
		"save it as UTF-8, or set `encoding` beside `path` in the study, as in `encoding: windows-1252`", westernWord, easternWord)
}

// strayByte returns the offset of the first fault in what is mostly UTF-8, or -1 for other data.
func strayByte(data []byte) int {
	first, faults, characters := -1, 0, 0
	for at, r := range string(data) {
		if r == utf8.RuneError {
			faults++
			if faults == 1 {
				first = at
			}
		} else if r >= utf8.RuneSelf {
			characters++
		}
	}
	// Two characters could be an accident of Shift-JIS.
	if characters <= max(2, faults) {
		return -1
	}
	return first
}

// firstForeignWord returns the first cell that is not ASCII, cut short, and its line.
func firstForeignWord(text string) (line int, word string) {
	const separators, context = ",;\t|\n\"", 24
	at := max(0, strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }))
	word = text[max(strings.LastIndexAny(text[:at], separators)+1, at-context):]
	if end := strings.IndexAny(word, separators); end >= 0 {
		word = word[:end]
	}
	return lineAt(text[:at]), fmt.Sprintf("%.*s", 2*context, word)
}

// eachForeign visits the characters beyond ASCII with their neighbours.
func eachForeign(text string, visit func(before, r, after rune)) {
	before := ' '
	for at, r := range text {
		if r >= utf8.RuneSelf {
			after, _ := utf8.DecodeRuneInString(text[at+utf8.RuneLen(r):])
			visit(before, r, after)
		}
		before = r
	}
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// looksWestern reports whether accents and signs stand where Western languages put them.
func looksWestern(text string) bool {
	usual, odd, inWord := 0, 0, false
	eachForeign(text+"\n", func(before, r, after rune) {
		secondAccent := inWord && unicode.IsLower(before) && unicode.IsLower(r) // as in süß
		if secondAccent && before >= utf8.RuneSelf || isUsualWestern(before, r, after) {
			usual++
		} else {
			odd++
		}
		inWord = isASCIILetter(before)
	})
	// One odd character in ten is allowed, as a real text has its rare signs.
	return usual >= 9*odd && !strings.ContainsRune(text, utf8.RuneError)
}

func isUsualWestern(before, r, after rune) bool {
	const signs = "‘“”„«»…•°²³¹±×÷£¥¢§©®™‰¼½¾¿¡†"
	alone := before < utf8.RuneSelf && after < utf8.RuneSelf
	switch {
	case strings.ContainsRune("\u00a0€µºª", r):
		return true
	case strings.ContainsRune("’–—·´\u00ad", r):
		return alone || unicode.IsLetter(before) || unicode.IsSpace(before)
	case strings.ContainsRune(signs, r):
		return (!unicode.IsLetter(before) || !unicode.IsLetter(after)) && !strings.ContainsRune(signs, after)
	case r == 'ƒ' || r == 'ˆ' || !unicode.IsLetter(r):
		return false
	case unicode.IsUpper(r) && (unicode.IsLower(before) || unicode.IsLetter(before) && unicode.IsLower(after)):
		return false
	}
	return alone || isASCIILetter(before) || isASCIILetter(after)
}

// looksJapanese reports whether the text is kana and everyday kanji. A Western accent with the
// letter after it also reads as a kanji, but as a rare one, or as one inside a Latin word.
func looksJapanese(text string) bool {
	if strings.ContainsRune(text, utf8.RuneError) {
		return false
	}
	const lastEverydayLeadByte = 0x98 // the end of JIS level 1
	encoder := japanese.ShiftJIS.NewEncoder()
	usual, odd := 0, 0
	eachForeign(text+"\n", func(before, r, after rune) {
		encoded, _ := encoder.String(string(r))
		alone := before < utf8.RuneSelf && after < utf8.RuneSelf
		switch {
		case alone && (unicode.IsLower(before) || unicode.IsLower(after)):
			odd++
		case len(encoded) != 2: // half-width kana, which other code pages also give, prove nothing
		case encoded[0] <= lastEverydayLeadByte:
			usual++
		default:
			odd++
		}
	})
	return usual > odd
}
