package export

import (
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
)

func writeCSV(out io.Writer, s *source) error {
	var line []byte
	endLine := func() error {
		line[len(line)-1] = '\n'
		_, err := out.Write(line)
		line = line[:0]
		return err
	}
	for _, field := range s.fields() {
		line = append(appendCSVText(line, field.Name), ',')
	}
	if err := endLine(); err != nil {
		return err
	}
	return s.eachRow(func(columns []*frame.Column, row int) error {
		for _, column := range columns {
			line = append(appendCSVCell(line, column, row), ',')
		}
		return endLine()
	})
}

func appendCSVCell(line []byte, column *frame.Column, row int) []byte {
	switch {
	case isNull(column, row):
		return line
	case column.Type == frame.Int:
		return strconv.AppendInt(line, column.Ints[row], 10)
	case column.Type == frame.Bool:
		return strconv.AppendBool(line, column.Ints[row] != 0)
	case column.Type == frame.Text:
		return appendCSVText(line, column.Texts[row])
	case math.IsInf(column.Floats[row], 1):
		return append(line, "Inf"...) // without Go's plus sign
	}
	return spreadsheet.AppendNumber(line, column.Floats[row])
}

func isNull(column *frame.Column, row int) bool {
	switch column.Type {
	case frame.Int, frame.Bool:
		return column.Ints[row] == frame.NullInt
	case frame.Float:
		return math.IsNaN(column.Floats[row])
	default:
		return column.Texts[row] == ""
	}
}

// appendCSVText also quotes the delimiters that a spreadsheet may assume instead of the comma.
func appendCSVText(line []byte, text string) []byte {
	if startsFormula(text) {
		text = "'" + text
	}
	if !strings.ContainsAny(text, ",;\t\"\r\n") {
		return append(line, text...)
	}
	line = append(line, '"')
	line = append(line, strings.ReplaceAll(text, `"`, `""`)...)
	return append(line, '"')
}

var signedNumber = regexp.MustCompile(`^[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?%?$`)

// startsFormula reports whether a spreadsheet could take the text for a formula.
func startsFormula(text string) bool {
	for _, r := range text {
		if !unicode.IsSpace(r) && !unicode.IsControl(r) {
			return strings.ContainsRune("=+-@＝＋－＠", r) && !signedNumber.MatchString(text)
		}
	}
	return false
}
