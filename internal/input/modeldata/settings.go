package modeldata

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

var settingsTable = models.TableSpec{
	Name: "settings", Optional: true, Key: []string{"name"},
	Columns: []models.Field{{Name: "name", Type: models.Text}, {Name: "value", Type: models.Text}},
}

// setting is held as a column: row 0 is its general value, and an indexed setting has a further
// row for each key, which is blank while the general value applies.
type setting struct {
	field  *models.Field
	names  []string         // of each row, such as tax and tax[221]
	places []inputerr.Place // where each row was given
}

type settingSlot struct{ setting, row int }

// IsSetting reports whether the model has a setting of that name, such as tax or tax[221].
func (s *Set) IsSetting(name string) bool {
	_, found := s.named[name]
	return found
}

// slotInForce returns a setting's own slot if it has a value, else its general one.
func (s *Set) slotInForce(name string) settingSlot {
	slot, found := s.named[name]
	if !found {
		general, _, _ := strings.Cut(name, "[")
		if slot, found = s.named[general]; !found {
			panic(fmt.Sprintf("the model %s describes no setting %q", s.kind.Name, name))
		}
	}
	if s.values[len(s.tables)][slot.setting].isBlank(slot.row) {
		slot.row = 0
	}
	return slot
}

func (s *Set) setting(name string, as models.Type) (*cells, int) {
	slot := s.slotInForce(name)
	if !readableAs(s.settings[slot.setting].field.Type, as) {
		panic(fmt.Sprintf("the setting %q has another type", name))
	}
	return s.values[len(s.tables)][slot.setting], slot.row
}

// settingRows visits the name and value of each row of the table `settings`.
func (src *source) settingRows(visit func(line int, name string, value spreadsheet.Value)) {
	if src.sheet == nil || src.from[0] < 0 || src.from[1] < 0 {
		return
	}
	for row, cells := range src.sheet.Rows {
		visit(src.sheet.Lines[row], cells[src.from[0]].Text, cells[src.from[1]])
	}
}

func (src *source) observeSettings(kind *models.Kind) {
	src.settingRows(func(line int, name string, value spreadsheet.Value) {
		general, _, _ := strings.Cut(name, "[")
		if i := fieldIndex(kind.Settings, general); i >= 0 && kind.Settings[i].Type == models.Number {
			src.sheet.Observe(line, value)
		}
	})
}

// declareSettings gives every setting its slots, and its default.
func (s *Set) declareSettings() []*cells {
	s.named = map[string]settingSlot{}
	var columns []*cells
	for i := range s.kind.Settings {
		field := &s.kind.Settings[i]
		names := []string{field.Name}
		if field.Indexed != "" {
			for _, key := range s.table(field.Indexed).keys[0] {
				names = append(names, models.Name(field.Name, key))
			}
		}
		for row, name := range names {
			s.named[name] = settingSlot{i, row}
		}
		s.settings = append(s.settings, &setting{field: field, names: names, places: make([]inputerr.Place, len(names))})
		columns = append(columns, blankCells(&models.Field{Type: field.Type}, len(names)))
		columns[i].put(0, defaultOf(field))
	}
	return columns
}

func (s *Set) readSettings(src *source, tables []*source) {
	columns := s.declareSettings()
	s.values = append(s.values, columns)
	unsound := func(name string) bool { return name != "" && tables[s.table(name).index].unsound }
	lines := map[settingSlot]int{}
	src.settingRows(func(line int, name string, cell spreadsheet.Value) {
		at := src.sheet.At(line, "")
		slot, field, err := s.findSetting(name)
		if err != nil {
			if field == nil || !unsound(field.Indexed) {
				src.problems.Add(at.Errorf("%v", err))
			}
			return
		}
		if first, repeated := lines[slot]; repeated {
			src.problems.Add(at.Errorf("the setting %q is already on line %d", name, first))
		}
		lines[slot] = line
		at.Detail = strings.TrimPrefix(fmt.Sprintf("%s, setting %q", at.Detail, name), ", ")
		s.settings[slot.setting].places[slot.row] = at
		if cell.IsBlank() && slot.row > 0 {
			return
		}
		value, err := interpret(field, cell, src.sheet.Number)
		if err == nil && !unsound(field.Refers) {
			err = s.checkRefers(field, value)
		}
		if err != nil {
			src.problems.Add(at.Errorf("%v", err))
		}
		columns[slot.setting].put(slot.row, value)
	})
	for i, field := range s.kind.Settings {
		if _, given := lines[settingSlot{i, 0}]; !given && !field.Optional && !src.unsound {
			src.problems.Add(src.place.Errorf("the setting %q is missing; it is a row of the table settings, with the columns name and value", field.Name))
		}
	}
}

// findSetting looks up a name as a user wrote it. The field is nil if not even the part before a bracket is known.
func (c *catalog) findSetting(name string) (settingSlot, *models.Field, error) {
	general, key, indexed := strings.Cut(name, "[")
	i := fieldIndex(c.kind.Settings, general)
	if name == "" {
		return settingSlot{}, nil, errors.New("the setting's name is blank")
	}
	if i < 0 {
		return settingSlot{}, nil, fmt.Errorf("the model %s has no setting %.80q%s", c.kind.Name, general, inputerr.Suggest(general, fieldNames(c.kind.Settings)))
	}
	field := &c.kind.Settings[i]
	key, closed := strings.CutSuffix(key, "]")
	switch {
	case !indexed:
		return settingSlot{i, 0}, field, nil
	case field.Indexed == "":
		return settingSlot{}, field, fmt.Errorf("the setting %s has one value, and takes nothing in brackets", field.Name)
	case !closed:
		return settingSlot{}, field, fmt.Errorf("%.80q must end with a bracket, as in %s[name]", name, field.Name)
	}
	key = spreadsheet.Clean(key)
	if slot, found := c.named[models.Name(field.Name, key)]; found {
		return slot, field, nil
	}
	return settingSlot{}, field, c.table(field.Indexed).checkReference(key, true)
}

// checkRefers checks a value against its field's Refers. A default need not be a key.
func (c *catalog) checkRefers(field *models.Field, value content) error {
	if field.Refers == "" || value.text == "" || value.text == field.Default {
		return nil
	}
	return c.table(field.Refers).checkReference(value.text, true)
}
