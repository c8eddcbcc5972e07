package export

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
)

func writeJSONLines(out io.Writer, s *source) error {
	var quoter jsonQuoter
	keys := make([][]byte, len(s.fields()))
	for i, field := range s.fields() {
		keys[i] = append(quoter.append(nil, field.Name), ':')
	}
	var line []byte
	return s.eachRow(func(columns []*frame.Column, row int) error {
		line = append(line[:0], '{')
		for i, column := range columns {
			line = append(line, keys[i]...)
			switch {
			case isNull(column, row):
				line = append(line, "null"...)
			case column.Type == frame.Int:
				line = strconv.AppendInt(line, column.Ints[row], 10)
			case column.Type == frame.Bool:
				line = strconv.AppendBool(line, column.Ints[row] != 0)
			case column.Type == frame.Float:
				line = appendJSONFloat(line, column.Floats[row])
			default:
				line = quoter.append(line, column.Texts[row])
			}
			line = append(line, ',')
		}
		line = append(line[:len(line)-1], "}\n"...)
		_, err := out.Write(line)
		return err
	})
}

// appendJSONFloat writes 3 as 3.0, since readers infer a column's type from its first rows.
func appendJSONFloat(line []byte, number float64) []byte {
	if math.IsInf(number, 0) {
		return append(line, "null"...) // JSON has no infinity
	}
	start := len(line)
	if line = spreadsheet.AppendNumber(line, number); !bytes.ContainsAny(line[start:], ".e") {
		line = append(line, ".0"...)
	}
	return line
}

// jsonQuoter writes strings without escaping < and >, of which constraints are full.
type jsonQuoter struct {
	buffer  bytes.Buffer
	encoder *json.Encoder
}

func (q *jsonQuoter) append(line []byte, text string) []byte {
	if q.encoder == nil {
		q.encoder = json.NewEncoder(&q.buffer)
		q.encoder.SetEscapeHTML(false)
	}
	q.buffer.Reset()
	_ = q.encoder.Encode(text) // a string into memory cannot fail
	return append(line, bytes.TrimSuffix(q.buffer.Bytes(), []byte("\n"))...)
}
