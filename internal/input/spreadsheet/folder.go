package spreadsheet

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Folder finds a model's tables among the files of a folder or the sheets of a workbook.
type Folder struct {
	label   string
	files   Files
	options Options
	book    *workbook // nil for a folder of files
	tables  []string
	entries []string // the names of the files or sheets
}

// Open prepares to read the tables from what Collect returned. The label is the path in messages.
func Open(label string, files Files, o Options, tables []string) (*Folder, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	f := &Folder{label: label, files: files, options: o, tables: tables, entries: slices.Sorted(maps.Keys(files))}
	if len(files) != 1 || !hasEnding(f.entries[0], workbookEndings) || len(files[f.entries[0]]) == 0 {
		return f, nil
	}
	if !hasEnding(label, workbookEndings) {
		f.label = filepath.Join(label, f.entries[0])
	}
	var err error
	if f.book, err = openWorkbook(f.label, files[f.entries[0]]); err != nil {
		return nil, err
	}
	f.entries = f.book.file.GetSheetList()
	return f, nil
}

// Read returns a table whose header should hold some of the columns. It returns nil for an
// optional table that is missing, unless a file or sheet looks like a misspelling of it.
func (f *Folder) Read(table string, optional bool, columns []string) (*Sheet, error) {
	found := slices.DeleteFunc(slices.Clone(f.entries), func(entry string) bool { return !f.holds(entry, table) })
	switch {
	case len(found) > 1:
		return nil, inputerr.Place{File: f.label}.Errorf("both %q and %q are the table %q; keep one", found[0], found[1], table)
	case len(found) == 0:
		return nil, f.missing(table, optional)
	case f.book != nil:
		return f.book.read(found[0], columns)
	}
	return readText(filepath.Join(f.label, found[0]), f.files[found[0]], f.options, columns)
}

func (f *Folder) holds(entry, table string) bool {
	// A sheet that was imported from a file is often named after it, ending and all.
	return isTable(entry, table) || f.book != nil && Fold(entry) == Fold(table)
}

func (f *Folder) unread() []string {
	return slices.DeleteFunc(slices.Clone(f.entries), func(entry string) bool {
		return slices.ContainsFunc(f.tables, func(table string) bool { return f.holds(entry, table) })
	})
}

func (f *Folder) missing(table string, optional bool) error {
	for _, entry := range f.unread() {
		file := inputerr.Place{File: filepath.Join(f.label, entry)}
		switch {
		case f.book != nil && looksLike(entry, table):
			return f.book.place(entry).Errorf("no table has this name; did you mean %q? If not, give the sheet a name that is less like it", table)
		case f.book != nil || !looksLike(stem(entry), table):
		case !hasEnding(entry, textEndings):
			return file.Errorf("the tables in a folder are CSV or TSV files; save this one as %s.csv, or move it away", table)
		default:
			return file.Errorf("no table has this name; did you mean %q? If not, move the file away", table+".csv")
		}
	}
	switch place := (inputerr.Place{File: f.label}); {
	case optional:
		return nil
	case f.book != nil:
		return place.Errorf("the table %q is missing: no sheet has that name (the sheets are %s)", table, strings.Join(f.entries, ", "))
	default:
		return place.Errorf("the table %q is missing: there is no %s.csv", table, table)
	}
}

// Warnings lists the sheets that are neither tables nor named as notes.
func (f *Folder) Warnings() []string {
	if f.book == nil {
		return nil
	}
	unread := slices.DeleteFunc(f.unread(), f.book.holdsNoTable)
	if len(unread) == 0 {
		return nil
	}
	warning := inputerr.Place{File: f.label}.Errorf("these sheets are not read: %s (the model's tables are %s)",
		strings.Join(unread, ", "), strings.Join(f.tables, ", "))
	return []string{warning.Error()}
}
