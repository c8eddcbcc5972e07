package studyfile

import (
	"bytes"
	_ "embed" // for commonSchema
	"encoding/json"
	"fmt"
	"strings"
)

// commonSchema has every key but those of the analyses, which go in the place of analysesMark.
//
//go:embed study.schema.json
var commonSchema string

const analysesMark = `"analysis": {}`

// Schema is the JSON Schema of a study file, for editors. It allows all that Parse does with those kinds.
// Parse also checks what a schema cannot, such as the order of a range's ends.
func Schema(kinds []AnalysisKind) string {
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	rules := array(kinds, func(kind AnalysisKind) []byte {
		return fmt.Appendf(nil, `{"if": {"required": ["kind"], "properties": {"kind": {"const": %s}}}, "then": {"propertyNames": {"enum": %s}, "allOf": [%s]}}`,
			quote(kind.Name), array(append([]string{"kind"}, kind.keys()...), quote), kind.Schema)
	})
	analysis := fmt.Sprintf(`"analysis": {
		"description": "What to compute in every scenario. By default the optimum of the model's own objective.",
		"type": "object", "required": ["kind"], "properties": {"kind": {"enum": %s}}, "allOf": %s}`, array(names, quote), rules)
	var text bytes.Buffer
	if err := json.Indent(&text, []byte(strings.Replace(commonSchema, analysesMark, analysis, 1)), "", "  "); err != nil {
		panic(fmt.Sprintf("the study's schema is not JSON: %v", err))
	}
	return text.String()
}

// keys lists the properties of the kind's schema, in its order.
func (kind AnalysisKind) keys() (keys []string) {
	var schema struct{ Properties json.RawMessage }
	if err := json.Unmarshal([]byte(kind.Schema), &schema); err != nil {
		panic(fmt.Sprintf("the schema of the %s analysis is not JSON: %v", kind.Name, err))
	}
	keys, _ = Members(schema.Properties)
	return keys
}

// Members returns a JSON object's members in order, and nothing for any other value.
func Members(value json.RawMessage) (keys []string, members []json.RawMessage) {
	decoder := json.NewDecoder(bytes.NewReader(value))
	if first, err := decoder.Token(); err != nil || first != json.Delim('{') {
		return nil, nil
	}
	for decoder.More() {
		var member json.RawMessage
		key, err := decoder.Token()
		if err != nil || decoder.Decode(&member) != nil {
			return nil, nil
		}
		keys, members = append(keys, fmt.Sprint(key)), append(members, member)
	}
	return keys, members
}
