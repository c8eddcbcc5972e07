// Package spreadsheet turns users' CSV, TSV and .xlsx files into cells, however they were saved.
// It works out the encoding, the delimiter, the header row and the decimal mark from what a file
// shows, and where that is not enough it names the option that settles it. It knows nothing of models.
package spreadsheet

import (
	"math"
	"strconv"
)

// Value is a cell or a value in a study. A number keeps its Text as written, since 221 is a name too.
// The zero Value is blank.
type Value struct {
	Text     string
	Number   float64
	IsNumber bool
}

// Number returns a number that has no written form.
func Number(number float64) Value { return Value{Number: number, IsNumber: true} }

// Text returns a value that is not a number.
func Text(text string) Value { return Value{Text: text} }

// IsBlank reports whether there is neither text nor a number.
func (v Value) IsBlank() bool { return v.Text == "" && !v.IsNumber }

// String gives the value as written, else the shortest text that reads back as the number.
func (v Value) String() string {
	if v.Text != "" || !v.IsNumber {
		return v.Text
	}
	return string(AppendNumber(nil, v.Number))
}

// AppendNumber appends the shortest text that reads back as the number, with an exponent only
// where people would write one.
func AppendNumber(to []byte, number float64) []byte {
	format := byte('f')
	if size := math.Abs(number); size != 0 && (size < 1e-6 || size >= 1e21) {
		format = 'e'
	}
	return strconv.AppendFloat(to, number, format, -1, 64)
}
