package studyfile

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"
)

func decodeYAML(t *testing.T, text string) (document any) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		t.Fatal(err)
	}
	return withTextKeys(document)
}

// withTextKeys reads keys such as the numbers of `files` as text, which is how editors apply a schema.
func withTextKeys(value any) any {
	switch value := value.(type) {
	case map[any]any:
		object := map[string]any{}
		for key, child := range value {
			object[fmt.Sprint(key)] = withTextKeys(child)
		}
		return object
	case map[string]any:
		for key, child := range value {
			value[key] = withTextKeys(child)
		}
	case []any:
		for i, child := range value {
			value[i] = withTextKeys(child)
		}
	}
	return value
}

func compileSchema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(Schema(TestKinds)))
	compiler := jsonschema.NewCompiler()
	if err == nil {
		err = compiler.AddResource("study.schema.json", document)
	}
	if err != nil {
		t.Fatal(err)
	}
	return compiler.MustCompile("study.schema.json")
}

func (v variants) words() (names, keys []string) {
	keys = append([]string{v.selector}, v.common...)
	for _, kind := range v.kinds {
		names, keys = append(names, kind.name), append(keys, kind.keys...)
	}
	return names, keys
}

func TestSchemaHasTheParsersKeysAndWords(t *testing.T) {
	type definition struct {
		Enum                    []string
		Properties, Definitions map[string]definition
	}
	var root definition
	if err := json.Unmarshal([]byte(Schema(TestKinds)), &root); err != nil {
		t.Fatal(err)
	}
	keys := func(name string) []string { return slices.Collect(maps.Keys(root.Definitions[name].Properties)) }
	words := func(name, key string) []string { return root.Definitions[name].Properties[key].Enum }
	designNames, designKeys := designs.words()
	analysisNames, _ := analysisVariants(TestKinds).words()
	for _, pair := range [][2][]string{
		{slices.Collect(maps.Keys(root.Properties)), studyKeys},
		{keys("model"), modelKeys}, {keys("measure"), measureKeys}, {keys("solver"), solverKeys},
		{keys("scenarios"), designKeys}, {keys("parameter"), parameterKeys}, {keys("range"), rangeKeys},
		{keys("goal"), senseKeys},
		{words("scenarios", "design"), designNames}, {words("parameter", "mode"), modeWords},
		{words("analysis", "kind"), analysisNames},
		{root.Definitions["detail"].Enum, keepWords},
	} {
		inSchema, inParser := slices.Sorted(slices.Values(pair[0])), slices.Compact(slices.Sorted(slices.Values(pair[1])))
		if !slices.Equal(inSchema, inParser) {
			t.Errorf("the schema has %v where the parser has %v", inSchema, inParser)
		}
	}
}

func TestSchemaRefusesFaultsOfShape(t *testing.T) {
	schema := compileSchema(t)
	for _, f := range shapeFaults {
		if schema.Validate(decodeYAML(t, modelLine+f.study)) == nil {
			t.Errorf("the schema allows %s", f.study)
		}
	}
}

// mutate calls visit with each mapping in the document lacking each key, and with other values under it.
func mutate(document any, visit func()) {
	switch document := document.(type) {
	case []any:
		for _, item := range document {
			mutate(item, visit)
		}
	case map[string]any:
		others := []any{nil, 0, 2, -1.5, "exact", "lhs", []any{}, []any{1, 2}, map[string]any{}}
		for _, key := range slices.Sorted(maps.Keys(document)) {
			original := document[key]
			delete(document, key)
			visit()
			for _, document[key] = range others {
				visit()
			}
			document[key] = original
			mutate(original, visit)
		}
	}
}

func TestSchemaAllowsWhatTheParserDoes(t *testing.T) {
	schema := compileSchema(t)
	for path, text := range studies(t, "testdata/*.yaml") {
		document := decodeYAML(t, text)
		check := func() {
			encoded, err := json.Marshal(document)
			if err != nil {
				t.Fatal(err)
			}
			if spec, err := parse(path, encoded); err == nil {
				for _, form := range []any{document, decodeYAML(t, string(spec.JSON()))} {
					if err := schema.Validate(form); err != nil {
						t.Errorf("%s: %v", encoded, err)
					}
				}
			}
		}
		check()
		mutate(document, check)
	}
}
