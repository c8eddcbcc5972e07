package spreadsheet

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	byteOrderMark = "\ufeff"
	zipSignature  = "PK\x03\x04"
	oleSignature  = "\xd0\xcf\x11\xe0" // an .xls workbook, or an encrypted .xlsx
)

var (
	utf16Little = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16Big    = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// UTF-32's little-endian mark starts with UTF-16's, so it comes first.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16Little},
	{"\xfe\xff", utf16Big},
	{byteOrderMark, unicode.UTF8},
}

// encodingAliases are the names that Python and Windows use and the web's list lacks.
var encodingAliases = map[string]string{
	"cp932": "shift_jis", "shiftjis": "shift_jis", "windows-932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"latin-1": "latin1", "utf-8-sig": "utf-8", "utf16": "utf-16", "utf-16-le": "utf-16le", "utf-16-be": "utf-16be",
	"mac-roman": "macintosh", "macroman": "macintosh",
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// DecodeText gives a text file as UTF-8 with "\n" line ends. Unicode is recognised whatever the
// encoding named. Other files are read in that encoding or, if it is "", as Windows-1252 or
// Shift-JIS when just one of them gives sensible text.
func DecodeText(name string, data []byte, encoding string) (string, error) {
	text, _, err := decodeText(name, data, encoding)
	return text, err
}

// decodeText also returns a warning when the encoding was inferred.
func decodeText(name string, data []byte, encodingName string) (text, warning string, err error) {
	if bytes.HasPrefix(data, []byte(zipSignature)) || bytes.HasPrefix(data, []byte(oleSignature)) {
		return "", "", inputerr.Place{File: name}.Errorf("this is a workbook or an archive, not text; a workbook must be saved as .xlsx, under that ending")
	}
	source, err := namedEncoding(encodingName)
	if err != nil {
		return "", "", err
	}
	if marked := unicodeEncoding(data); marked != nil {
		source = marked
	}
	if source == nil {
		if source, warning, err = inferCodePage(name, data); err != nil {
			return "", "", err
		}
	}
	text = decode(source, data)
	at := strings.IndexFunc(text, isBinary)
	cause := "this is not a text file: it holds control characters"
	if at < 0 && (source != unicode.UTF8 || !utf8.Valid(data)) {
		at = strings.IndexRune(text, utf8.RuneError)
		cause = fmt.Sprintf("this line is not valid %v; save the file as UTF-8, or correct `encoding`", source)
	}
	if at >= 0 {
		return "", "", inputerr.Place{File: name, Line: lineAt(text[:at])}.Errorf("%s", cause)
	}
	return text, warning, nil
}

// decode leaves utf8.RuneError for bytes that the encoding lacks.
func decode(source encoding.Encoding, data []byte) string {
	decoded, _ := source.NewDecoder().Bytes(data)
	// DOS ended a file with Ctrl-Z, and some exports still do.
	text := strings.TrimRight(strings.TrimLeft(string(decoded), byteOrderMark), "\x1a")
	if strings.Contains(text, "\r") {
		return lineEnds.Replace(text)
	}
	return text
}

func isBinary(r rune) bool { return r < '\t' }

// lineAt returns the line on which a text ends.
func lineAt(before string) int { return 1 + strings.Count(before, "\n") }

// namedEncoding returns nil for "".
func namedEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	label := strings.ReplaceAll(strings.ToLower(name), "_", "-")
	for _, candidate := range []string{name, label, encodingAliases[label]} {
		if found, err := htmlindex.Get(candidate); err == nil && found != encoding.Replacement {
			return found, nil
		}
	}
	common := []string{"utf-8", "utf-16", "windows-1250", "windows-1251", "windows-1252", "shift_jis", "euc-jp", "gbk", "macintosh"}
	return nil, inputerr.Place{}.Errorf("unknown encoding %q%s", name, inputerr.Suggest(name, common))
}

// unicodeEncoding returns the form of Unicode that the bytes show, or nil.
func unicodeEncoding(data []byte) encoding.Encoding {
	for _, known := range byteOrderMarks {
		if bytes.HasPrefix(data, []byte(known.mark)) {
			return known.encoding
		}
	}
	// In UTF-16 every digit, delimiter and line end has a zero byte on the same side.
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(sample) / 16; {
	case zeros[1] > enough+4*zeros[0]:
		return utf16Little
	case zeros[0] > enough+4*zeros[1]:
		return utf16Big
	case utf8.Valid(data):
		return unicode.UTF8
	}
	return nil
}
