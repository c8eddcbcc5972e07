package modeldata

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/models"
)

// vocabulary holds the names that the tables give to things. The header of a matrix may be in any
// letter case, so it takes its spelling from the cells that name the same things.
type vocabulary struct {
	cells   map[string][]usage // the names in text columns, by their folded form
	headers map[string]string  // the spelling of each wide column so far, by its folded form
}

// usage is a name as a table spells it.
type usage struct {
	name, table string
	inKey       bool
	defines     bool // the name is a row's whole key
}

func gatherNames(sources []*source) *vocabulary {
	v := &vocabulary{cells: map[string][]usage{}, headers: map[string]string{}}
	for _, src := range sources {
		for _, field := range src.spec.Columns {
			if src.sheet == nil || field.Type != models.Text {
				continue
			}
			inKey := slices.Contains(src.spec.Key, field.Name)
			column := titled(src.sheet, field.Name)
			if inKey && src.hasKeyInCorner() {
				column = 0
			}
			if column >= 0 {
				v.add(src.sheet, column, usage{table: src.spec.Name, inKey: inKey, defines: inKey && len(src.spec.Key) == 1})
			}
		}
	}
	return v
}

func (v *vocabulary) add(sheet *spreadsheet.Sheet, column int, u usage) {
	seen := map[string]bool{"": true}
	for _, cells := range sheet.Rows {
		u.name = cells[column].Text
		if !seen[u.name] {
			seen[u.name] = true
			folded := spreadsheet.Fold(u.name)
			v.cells[folded] = append(v.cells[folded], u)
		}
	}
}

func (v *vocabulary) isKey(title string) bool {
	return slices.ContainsFunc(v.cells[spreadsheet.Fold(title)], func(u usage) bool { return u.inKey })
}

// spelling returns the name that a wide column's title stands for.
func (v *vocabulary) spelling(title string, src *source) string {
	folded := spreadsheet.Fold(title)
	candidates := v.cells[folded]
	if refers := src.spec.Wide.Refers; refers != "" {
		candidates = slices.DeleteFunc(slices.Clone(candidates), func(u usage) bool { return u.table != refers })
	}
	preferences := []func(usage) bool{
		func(u usage) bool { return u.name == title && u.defines },
		func(u usage) bool { return u.table == src.spec.Name && u.inKey },
		func(u usage) bool { return u.defines },
		func(u usage) bool { return u.name == title },
		func(usage) bool { return true },
	}
	for _, preferred := range preferences {
		if at := slices.IndexFunc(candidates, preferred); at >= 0 {
			v.headers[folded] = candidates[at].name
			return candidates[at].name
		}
	}
	if _, known := v.headers[folded]; !known {
		v.headers[folded] = title
	}
	return v.headers[folded]
}

// undoNumberFormat turns a name such as the period "2030.0" or "2,030" back into 2030, where that
// is a name elsewhere and the formatted one defines nothing.
func (v *vocabulary) undoNumberFormat(cell spreadsheet.Value) spreadsheet.Value {
	plain, ok := spreadsheet.WholeNumber(cell.Text)
	if !ok {
		return cell
	}
	defines := func(u usage) bool { return u.defines }
	if _, isHeader := v.headers[plain]; !isHeader && !slices.ContainsFunc(v.cells[plain], defines) {
		return cell
	}
	if slices.ContainsFunc(v.cells[spreadsheet.Fold(cell.Text)], defines) {
		return cell
	}
	return spreadsheet.Text(plain)
}
