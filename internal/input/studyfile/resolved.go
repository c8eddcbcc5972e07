package studyfile

import (
	"encoding/json"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// JSON returns the study in the file's own keys, with its defaults written out.
// It is deterministic, and Parse reads it as the same study.
func (s *Spec) JSON() json.RawMessage {
	var study, model, solver object
	model.add("kind", quote(s.Model.Kind.Value))
	model.addText("path", s.Model.Path.Value)
	model.addFormat(s.Model.Format)
	study.add("model", model.json())
	study.addFilled("set", assignmentsJSON(s.Set))
	study.addFilled("fix", assignmentsJSON(s.Fix))
	study.addFilled("measures", measuresJSON(s.Measures))
	study.addFilled("constraints", array(s.Constraints, Text.json))
	if s.Scenarios != nil {
		study.add("scenarios", s.Scenarios.json())
	}
	study.add("analysis", s.Analysis.json())
	solver.add("gap", numberJSON(s.Solver.Gap))
	if s.Solver.TimeLimit > 0 {
		solver.add("time_limit", quote(s.Solver.TimeLimit.String()))
	}
	study.add("solver", solver.json())
	study.add("keep", s.Keep.json())
	return study.json()
}

func assignmentsJSON(assignments []Assignment) []byte {
	var o object
	for _, assignment := range assignments {
		o.add(assignment.Name.Value, valueJSON(assignment.Value))
	}
	return o.json()
}

func measuresJSON(measures []Measure) []byte {
	var o object
	for _, measure := range measures {
		value := measure.Expression.json()
		if measure.Unit != "" {
			var long object
			long.add("expression", value)
			long.addText("unit", measure.Unit)
			value = long.json()
		}
		o.add(measure.Name.Value, value)
	}
	return o.json()
}

func (s *Scenarios) json() []byte {
	var o object
	o.add("design", quote(s.Design))
	o.addText("path", s.Path.Value)
	o.addFormat(s.Format)
	if s.Samples > 0 {
		o.add("samples", integerJSON(s.Samples))
		o.add("seed", integerJSON(s.Seed))
	}
	if s.Levels > 0 {
		o.add("levels", integerJSON(s.Levels))
	}
	entries := s.entries()
	o.addFilled("vary", parametersJSON(entries[:firstPolicy(entries)]))
	o.addFilled("correlate", array(s.Correlate, Correlation.json))
	o.addFilled("cross", parametersJSON(entries[firstPolicy(entries):]))
	o.addText("files", s.Files.Value)
	o.addFilled("verify", array(s.Verify, Verification.json))
	return o.json()
}

func parametersJSON(parameters []Parameter) []byte {
	var o object
	for _, parameter := range parameters {
		entry := valuesObject(parameter.Values)
		entry.addFilled("target", array(parameter.Targets, Text.json))
		entry.addFilled("files", exportsJSON(parameter.Files))
		entry.add("mode", quote(string(parameter.Mode)))
		entry.addText("unit", parameter.Unit)
		if parameter.Each {
			entry.add("each", []byte("true"))
		}
		o.add(parameter.Name.Value, entry.json())
	}
	return o.json()
}

func valuesObject(values design.Values) object {
	var o, span object
	switch values := values.(type) {
	case design.List:
		o.add("values", array(values, valueJSON))
	case *design.Distribution:
		o.add(values.Name, array(values.Arguments, numberJSON))
	case Interval:
		o.add(betweenKey, array([]float64{values.Low, values.High}, numberJSON))
	case *design.Range:
		span.add("from", numberJSON(values.From))
		span.add("to", numberJSON(values.To))
		if values.Step > 0 {
			span.add("step", numberJSON(values.Step))
		} else {
			span.add("points", integerJSON(values.Len()))
		}
		o.add("range", span.json())
	}
	o.addSampling(values)
	return o
}

func (o *object) addFormat(format spreadsheet.Options) {
	for i, field := range formatFields(&format) {
		o.addText(formatKeys[i], *field)
	}
}

func (t Text) json() []byte { return quote(t.Value) }

func valueJSON(value spreadsheet.Value) []byte {
	if value.IsNumber {
		return []byte(value.Text)
	}
	return quote(value.Text)
}

// object is the members of a JSON object, each after a comma. Unlike a map it keeps their order,
// which has a meaning in `set` and `vary`.
type object []byte

func (o *object) add(key string, value []byte) { *o = fmt.Appendf(*o, ",%s:%s", quote(key), value) }

func (o *object) addText(key, text string) {
	if text != "" {
		o.add(key, quote(text))
	}
}

// addFilled adds an array or object unless it is empty.
func (o *object) addFilled(key string, value []byte) {
	if len(value) > len("[]") {
		o.add(key, value)
	}
}

func (o object) json() []byte { return fmt.Appendf(nil, "{%s}", o[min(1, len(o)):]) }

func array[T any](items []T, encode func(T) []byte) []byte {
	text := []byte{'['}
	for i, item := range items {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, encode(item)...)
	}
	return append(text, ']')
}

func integerJSON[T int | int64 | uint64](value T) []byte { return fmt.Append(nil, value) }

func numberJSON(value float64) []byte { return strconv.AppendFloat(nil, value, 'g', -1, 64) }

// quote writes a JSON string. It also escapes the control characters that JSON allows and YAML does not.
func quote(text string) []byte {
	quoted := []byte{'"'}
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case r <= 0xffff && !strconv.IsPrint(r):
			quoted = fmt.Appendf(quoted, `\u%04x`, r)
		default:
			quoted = utf8.AppendRune(quoted, r)
		}
	}
	return append(quoted, '"')
}
