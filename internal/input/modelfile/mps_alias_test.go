package modelfile

import (
	"strings"
	"testing"
)

const aliased = `NAME model
* alias ~0 "flow[S\u00e3o Paulo,1]"
* alias ~1 "total cost"
* alias ~2 "total cost"
ROWS
 N ~1
 G ~2
COLUMNS
 ~0 ~1 2 ~2 1
 ~9 ~1 3
* alias ~9 "only a comment, down here"
RHS
 RHS ~2 4
ENDATA
`

func TestAliasesStandForNames(t *testing.T) {
	for _, text := range []string{aliased, strings.ReplaceAll(aliased, "\n", "\r\n")} {
		p, err := Read("model.mps", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join([]string{p.Variables[0].Name, p.Variables[1].Name, p.Rows[0].Name, p.Measures[0].Name, p.Objective}, "|")
		if got != "flow[São Paulo,1]|~9|total cost|total cost|total cost" {
			t.Errorf("the names are %s", got)
		}
	}
}

func TestFaultyAliasesAreRefused(t *testing.T) {
	for line, want := range map[string]string{
		`* alias ~3 bare`:                "model.mps:2",
		`* alias ~0 "one"`:               "given twice",
		`* alias ~9 "flow[São Paulo,1]"`: "two things",
	} {
		_, err := Read("model.mps", []byte(strings.Replace(aliased, "\n", "\n"+line+"\n", 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", line, err)
		}
	}
}
