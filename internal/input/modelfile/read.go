// Package modelfile reads and writes linear and mixed-integer programs as CPLEX LP and MPS files.
//
// Neither format has a standard. Where programs disagree on what a file means, the readers refuse
// it or say in the problem's warnings which reading they took.
package modelfile

import (
	"bytes"
	"compress/gzip"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// The formats.
const (
	LP  = "lp"
	MPS = "mps"
)

// maxBytes bounds a model's text, so that a small gzip file cannot exhaust the memory.
const maxBytes = 512 << 20

// Format returns LP or MPS according to a file name's ending, with or without ".gz", or else "".
func Format(name string) string {
	switch path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) {
	case ".lp":
		return LP
	case ".mps", ".mop", ".fmps", ".freemps":
		return MPS
	}
	return ""
}

// Read parses an LP or MPS file, plain or gzipped. The content decides the format, and the name
// only when the content looks like neither. Every error is an input error.
func Read(name string, data []byte) (*models.Problem, error) {
	file := inputerr.Place{File: name}
	data, err := unpack(file, data, maxBytes)
	if err != nil {
		return nil, err
	}
	text, guessed, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(text) == "" {
		return nil, file.Errorf("the file is empty")
	}
	read := readLP
	if formatOf(name, text) == MPS {
		read = readMPS
	}
	b, err := read(name, text)
	if err != nil {
		return nil, err
	}
	if err := b.resolveAliases(text); err != nil {
		return nil, err
	}
	if guessed {
		b.warnOfGuessedNames()
	}
	return b.finish()
}

// otherArchives are the first bytes of the compressed files that are not read.
var otherArchives = []struct{ magic, name string }{
	{"BZh91AY", "bzip2"}, {"\xfd7zXZ", "xz"}, {"PK\x03\x04", "zip"}, {"7z\xbc\xaf", "7z"}, {"\x28\xb5\x2f\xfd", "zstd"},
}

func unpack(file inputerr.Place, data []byte, limit int) ([]byte, error) {
	for _, archive := range otherArchives {
		if bytes.HasPrefix(data, []byte(archive.magic)) {
			return nil, file.Errorf("this is a %s archive; unpack it, or compress the model with gzip", archive.name)
		}
	}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		reader, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			data, err = io.ReadAll(io.LimitReader(reader, int64(limit)+1))
		}
		if err != nil {
			return nil, file.Errorf("the gzip file is damaged or cut short: %v", err)
		}
	}
	if len(data) > limit {
		return nil, file.Errorf("the model is larger than the limit of %d MiB", limit>>20)
	}
	return data, nil
}

// decode guesses the encoding of text that is no Unicode, and in the end takes each byte for a
// Latin-1 letter. That can garble a name but not a number, and is most often a matter of one comment.
func decode(name string, data []byte) (text string, guessed bool, err error) {
	if isPlainASCII(data) {
		return string(data), false, nil
	}
	guessed = !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0
	text, err = spreadsheet.DecodeText(name, data, "")
	if err != nil && guessed {
		data, _ = charmap.ISO8859_1.NewDecoder().Bytes(data) // it has a letter for every byte
		text, err = spreadsheet.DecodeText(name, data, "")
	}
	return text, guessed, err
}

// isPlainASCII reports whether there is nothing to decode, as in most files that a program wrote.
func isPlainASCII(data []byte) bool {
	for _, c := range data {
		if (c < ' ' || c >= utf8.RuneSelf) && c != '\n' && c != '\t' {
			return false
		}
	}
	return true
}

// formatOf goes by the first word that is no comment.
func formatOf(name, text string) string {
	for line := range strings.Lines(text) {
		for word := range strings.FieldsSeq(line) {
			switch {
			case word[0] == '\\' || lpHeadings[strings.ToLower(word)] != lpNone:
				return LP
			case word[0] == '*' || mpsHeadings[strings.ToUpper(word)] != mpsNone:
				return MPS
			}
			return Format(name)
		}
	}
	return Format(name)
}
