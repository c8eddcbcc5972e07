package modelfile

import (
	"encoding/json"
	"strings"
)

// aliasComment starts a line such as `* alias ~7 "flow[São Paulo,1]"`, by which ~7 stands for a name
// that MPS cannot hold, given as a JSON string. Other programs read the same model under the aliases.
const aliasComment = "* alias ~"

// resolveAliases gives variables, rows and measures the names that the comments above ROWS have for them.
func (b *builder) resolveAliases(text string) error {
	names, err := b.readAliases(text)
	if err != nil || len(names) == 0 {
		return err
	}
	p := &b.problem
	var variables, rows, measures []*string
	for i := range p.Variables {
		variables = append(variables, &p.Variables[i].Name)
	}
	for i := range p.Rows {
		rows = append(rows, &p.Rows[i].Name)
	}
	for i := range p.Measures {
		measures = append(measures, &p.Measures[i].Name)
	}
	for _, list := range [][]*string{variables, rows, measures, {&p.Objective}} {
		taken := newNameSet(len(list))
		for _, name := range list {
			if full, isAlias := names[*name]; isAlias {
				*name = full
			}
			if !taken.add(*name) {
				return b.errorf(0, "an alias makes %s the name of two things", quote(*name))
			}
		}
	}
	return nil
}

func (b *builder) readAliases(text string) (map[string]string, error) {
	names, number := map[string]string{}, 0
	for line := range strings.Lines(text) {
		number++
		if strings.EqualFold(strings.TrimSpace(line), "ROWS") {
			break
		}
		rest, isAlias := strings.CutPrefix(line, aliasComment)
		if !isAlias {
			continue
		}
		alias, quoted, _ := strings.Cut(rest, " ")
		var name string
		if json.Unmarshal([]byte(quoted), &name) != nil || name == "" {
			return nil, b.errorf(number, "expected an alias and a name in double quotes, but found %s", quote(strings.TrimSpace(line)))
		}
		if _, repeated := names["~"+alias]; repeated {
			return nil, b.errorf(number, "the alias ~%s is given twice", alias)
		}
		names["~"+alias] = name
	}
	return names, nil
}
