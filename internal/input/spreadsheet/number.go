package spreadsheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const currencySigns = "$€£¥₩₹"

// Japanese accounts mark a negative number with a triangle.
var numberSigns = strings.NewReplacer("−", "-", "–", "-", "△", "-", "▲", "-", "’", "'")

// written is a number taken apart, before it is known which mark is the decimal one.
type written struct {
	negative bool
	digits   string // with their marks
	exponent int
	groups   bool // whether thousands separators are possible
}

// takeApart strips a number of its sign, currency, percent sign and exponent.
func takeApart(text string) (w written, ok bool) {
	if strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		// NFKC makes full-width digits plain, but would also turn 10² into 102.
		if strings.ContainsFunc(text, isRaisedOrCircled) {
			return w, false
		}
		text = numberSigns.Replace(norm.NFKC.String(text))
	}
	text, w.negative = cutSign(trimCurrency(text))
	text = trimCurrency(text)
	if rest, found := strings.CutSuffix(text, "%"); found {
		text, w.exponent = strings.TrimSpace(rest), -2
	}
	w.digits, w.groups = text, true
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		exponent, err := strconv.ParseInt(text[at+1:], 10, 16)
		if err != nil {
			return w, false
		}
		w.digits, w.groups, w.exponent = text[:at], false, w.exponent+int(exponent)
	}
	return w, true
}

func isRaisedOrCircled(r rune) bool {
	return strings.ContainsRune("¹²³", r) || r >= '\u2070' && r <= '\u209f' || r >= '\u2460' && r <= '\u24ff'
}

func trimCurrency(text string) string {
	if text != "" && isDigit(text[0]) && isDigit(text[len(text)-1]) {
		return text
	}
	return strings.Trim(text, currencySigns+" ")
}

// cutSign knows the accountant's (5) and 5- besides -5.
func cutSign(text string) (rest string, negative bool) {
	switch last := len(text) - 1; {
	case last < 1:
		return text, false
	case text[0] == '-' || text[0] == '+':
		return text[1:], text[0] == '-'
	case text[0] == '(' && text[last] == ')':
		return text[1:last], true
	case text[last] == '-':
		return text[:last], true
	}
	return text, false
}

// read gives the number if it is well formed with that decimal mark.
func (w written) read(decimal byte) (float64, bool) {
	whole, fraction, _ := strings.Cut(w.digits, string(decimal))
	if !allDigits(whole) && w.groups {
		whole = ungroup(whole)
	}
	if !allDigits(whole) || !allDigits(fraction) || whole+fraction == "" {
		return 0, false
	}
	// Moving the exponent, rather than dividing by 100, makes 8.2% exactly 0.082.
	plain := whole + "." + fraction
	if w.exponent != 0 {
		plain += "e" + strconv.Itoa(w.exponent)
	}
	number, err := strconv.ParseFloat(plain, 64)
	if w.negative && number != 0 {
		number = -number
	}
	return number, err == nil && !math.IsInf(number, 0)
}

// ungroup removes thousands separators, or returns the text as it is if they are misplaced.
// Besides groups of three it knows the Indian 12,34,567.
func ungroup(whole string) string {
	at := strings.IndexAny(whole, ",.' ")
	if at < 1 || at > 3 || whole[0] == '0' {
		return whole
	}
	groups := strings.Split(whole, whole[at:at+1])
	last, size := len(groups)-1, len(groups[1])
	indian := size == 2 && at <= 2 && whole[at] == ','
	if len(groups[last]) != 3 || size != 3 && !indian {
		return whole
	}
	for _, group := range groups[1:last] {
		if len(group) != size {
			return whole
		}
	}
	return strings.Join(groups, "")
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return true
}

// readings are what a text means with a decimal point and with a decimal comma.
type readings struct {
	point, comma     float64
	byPoint, byComma bool
}

// isPlainDecimal reports whether the text is digits with at most one point among them.
func isPlainDecimal(text string) bool {
	whole, fraction, _ := strings.Cut(text, ".")
	return whole != "" && allDigits(whole) && allDigits(fraction)
}

// readBothWays takes a short cut for a plain number whose point cannot be a thousands separator.
func readBothWays(text string) readings {
	if point := strings.IndexByte(text, '.'); isPlainDecimal(text) && (point < 0 || len(text)-point != len(".000")) {
		switch number, err := strconv.ParseFloat(text, 64); {
		case err != nil:
		case point < 0:
			return readings{point: number, comma: number, byPoint: true, byComma: true}
		default:
			return readings{point: number, byPoint: true}
		}
	}
	return readInFull(text)
}

func readInFull(text string) (r readings) {
	if w, ok := takeApart(text); ok {
		r.point, r.byPoint = w.read('.')
		r.comma, r.byComma = w.read(',')
	}
	return r
}

func (r readings) ambiguous() bool { return r.byPoint && r.byComma && r.point != r.comma }

// LooksNumeric reports whether a cell is a number in any convention.
func LooksNumeric(cell Value) bool {
	r := readBothWays(cell.Text)
	return cell.IsNumber || r.byPoint || r.byComma
}

// ParseNumber reads a number that stands outside any table, such as "6%" in a study.
// Its decimal mark is the point, and a comma that could be one is refused.
func ParseNumber(text string) (float64, bool) {
	r := readBothWays(Clean(text))
	return r.point, r.byPoint && (!r.ambiguous() || !strings.Contains(text, ","))
}

var formattedWhole = regexp.MustCompile(`^(\d+)[.,]0{1,2}$|^([1-9]\d{0,2})[,.' ](\d{3})(?:[.,]00?)?$`)

// WholeNumber returns the digits of a whole number that was given decimals or a thousands separator.
func WholeNumber(text string) (digits string, ok bool) {
	if text == "" || !isDigit(text[0]) || allDigits(text) {
		return "", false
	}
	parts := formattedWhole.FindStringSubmatch(text)
	if parts == nil {
		return "", false
	}
	return strings.Join(parts[1:], ""), true
}
