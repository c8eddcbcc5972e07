package spreadsheet

import (
	"errors"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Options settle what a file leaves open. What a file proves about itself comes first, so one
// folder can hold files that were saved in different ways.
type Options struct {
	// Encoding is that of files which are not Unicode, such as "windows-1252" or "shift_jis".
	Encoding string `json:"encoding,omitempty"`
	// Delimiter is one character, or "comma", "semicolon", "tab" or "pipe".
	Delimiter string `json:"delimiter,omitempty"`
	// Decimal is "." or ",", or "point" or "comma".
	Decimal string `json:"decimal,omitempty"`
}

var markNames = map[string]byte{
	"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "pipe": '|', "point": '.', "dot": '.', "period": '.',
}

// mark gives the character that an option names, or 0.
func mark(option string) byte {
	if len(option) == 1 {
		return option[0]
	}
	return markNames[strings.ToLower(option)]
}

// Validate reports the options that have no meaning, as input errors without a place.
func (o Options) Validate() error {
	var nowhere inputerr.Place
	var problems []error
	if _, err := namedEncoding(o.Encoding); err != nil {
		problems = append(problems, err)
	}
	if o.Delimiter != "" && !isDelimiter(mark(o.Delimiter)) {
		problems = append(problems, nowhere.Errorf("delimiter %q must be comma, semicolon, tab, pipe or one punctuation mark", o.Delimiter))
	}
	if decimal := mark(o.Decimal); o.Decimal != "" && decimal != '.' && decimal != ',' {
		problems = append(problems, nowhere.Errorf("decimal %q must be point or comma", o.Decimal))
	}
	return errors.Join(problems...)
}

func isDelimiter(c byte) bool { return strings.IndexByte(",;\t|:~^!@#&/", c) >= 0 }
