package modelfile

import (
	"strings"
	"unicode/utf8"
)

// appendFields splits a line of free MPS. Only ASCII white space parts fields.
func appendFields(fields []string, line string) []string {
	start := -1
	for i := 0; i <= len(line); i++ {
		if i == len(line) || line[i] == '\n' || isBlank(line[i]) {
			if start >= 0 {
				fields, start = append(fields, line[start:i]), -1
			}
		} else if start < 0 {
			start = i
		}
	}
	return fields
}

// fixedColumns are the six fields of fixed MPS, as offsets from and to.
var fixedColumns = [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// cardNumberColumn is where the sequence number of a punched card starts.
const cardNumberColumn = 72

// fixedFields splits a line of fixed MPS into the fields that free MPS would have, a blank name
// being "". It does not fit if anything stands between the fields: a number would lose digits.
func fixedFields(fields []string, line string, section mpsSection) (_ []string, fits bool) {
	cut := func(from, to int) string { return line[min(from, len(line)):min(to, len(line))] }
	if utf8.RuneCountInString(line) != len(line) {
		letters := []rune(line)
		cut = func(from, to int) string { return string(letters[min(from, len(letters)):min(to, len(letters))]) }
	}
	end, comment := 0, false
	for i, column := range fixedColumns {
		if strings.TrimSpace(cut(end, column[0])) != "" {
			return nil, false
		}
		field := strings.TrimSpace(cut(column[0], column[1]))
		comment = (i == 2 || i == 4) && strings.HasPrefix(field, "$")
		if comment {
			break
		}
		fields, end = append(fields, field), column[1]
	}
	if !comment && strings.TrimSpace(cut(end, cardNumberColumn)) != "" {
		return nil, false
	}
	for len(fields) > 1 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	if section == mpsRows || section == mpsBounds {
		return fields, true
	}
	return fields[1:], fields[0] == "" && len(fields) > 1
}

// withoutComment drops a comment that starts at one of the given fields, unless a row has that name.
func (r *mpsReader) withoutComment(fields []string, positions ...int) []string {
	for _, i := range positions {
		if i >= len(fields) || !strings.HasPrefix(fields[i], "$") && !strings.HasPrefix(fields[i], "*") {
			continue
		}
		if _, isRow := r.rowIndex[fields[i]]; !isRow {
			return fields[:i]
		}
	}
	return fields
}

var fortranExponent = strings.NewReplacer("d", "e", "D", "e")

func (r *mpsReader) number(field string) (float64, error) {
	sign, digits := 1.0, strings.TrimPrefix(field, "+")
	if strings.HasPrefix(field, "-") {
		sign, digits = -1, field[1:]
	}
	if isInfinity(digits) {
		return sign * inf, nil
	}
	if numberLength(digits) < len(digits) {
		digits = fortranExponent.Replace(digits)
	}
	if digits == "" || numberLength(digits) < len(digits) {
		return 0, r.errorf(r.line, "%s is not a number", quote(field))
	}
	return sign * decimal(digits), nil
}
