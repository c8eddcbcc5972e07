package spreadsheet

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Limits on what is read, far above real use.
const (
	// MaxBytes limits one file, and a model's tables together.
	MaxBytes = 256 << 20
	// maxUnpackedBytes limits a workbook's contents.
	maxUnpackedBytes = 512 << 20
	// maxCells limits one table, blank cells included.
	maxCells = 32 << 20
)

// Files holds the contents of files by base name.
type Files map[string][]byte

var (
	textEndings     = []string{".csv", ".tsv", ".tab", ".txt"}
	workbookEndings = []string{".xlsx", ".xlsm"}
	// A file with one of these endings was probably meant as a table, and is not read.
	foreignEndings = []string{"", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers", ".cvs", ".gz", ".zip", ".parquet"}
)

func hasEnding(name string, endings []string) bool {
	return slices.Contains(endings, strings.ToLower(filepath.Ext(name)))
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// isTable reports whether a file in a folder holds that table.
func isTable(file, table string) bool {
	return hasEnding(file, textEndings) && Fold(stem(file)) == Fold(table)
}

// looksLike reports whether a file's stem or a sheet's name may have been meant for that table.
func looksLike(name, table string) bool { return Resembles(name, table) && !IsNotesOn(name, table) }

// Collect reads a workbook, or the files in a folder that hold the named tables. A file that
// looks meant as one of the missing tables is listed without its contents, for Open to report.
// A folder with no tables and one workbook stands for that workbook.
func Collect(path string, tables []string) (Files, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	if !info.IsDir() {
		return collectWorkbook(path)
	}
	names, err := listFolder(path)
	if err != nil {
		return nil, err
	}
	files, size := Files{}, 0
	for _, name := range names {
		if !slices.ContainsFunc(tables, func(table string) bool { return isTable(name, table) }) {
			continue
		}
		if files[name], err = ReadFile(filepath.Join(path, name)); err != nil {
			return nil, err
		}
		size += len(files[name])
		if size > MaxBytes {
			return nil, inputerr.Place{File: path}.Errorf("the tables are together larger than the limit of %d MiB", MaxBytes>>20)
		}
	}
	workbooks := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !hasEnding(name, workbookEndings) })
	if len(files) == 0 && len(workbooks) == 1 {
		return collectWorkbook(filepath.Join(path, workbooks[0]))
	}
	addLookalikes(files, names, tables)
	return files, nil
}

func addLookalikes(files Files, names, tables []string) {
	missing := slices.DeleteFunc(slices.Clone(tables), func(table string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return isTable(name, table) })
	})
	for _, name := range names {
		_, taken := files[name]
		if !taken && (hasEnding(name, textEndings) || hasEnding(name, foreignEndings)) &&
			slices.ContainsFunc(missing, func(table string) bool { return looksLike(stem(name), table) }) {
			files[name] = []byte{}
		}
	}
}

// Unread returns a warning that names the folder's CSV and TSV files which Collect left out, as
// one may be an optional table under another name. The paths in others are known not to be tables.
// It is apart from Collect because such files must not change what a study is.
func Unread(path string, files Files, others ...string) []string {
	names, _ := listFolder(path) // a workbook has no files in it
	names = slices.DeleteFunc(names, func(name string) bool {
		_, read := files[name]
		return read || !hasEnding(name, []string{".csv", ".tsv"}) || IsNotesName(stem(name)) || slices.Contains(others, filepath.Join(path, name))
	})
	if len(names) == 0 {
		return nil
	}
	return []string{inputerr.Place{File: path}.Errorf("these files are not tables of the model, and are not read: %s", strings.Join(names, ", ")).Error()}
}

// listFolder leaves out folders, hidden files and the lock files of open workbooks.
func listFolder(path string) ([]string, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && !strings.HasPrefix(name, ".") && !strings.HasPrefix(name, "~$") {
			names = append(names, name)
		}
	}
	return names, nil
}

func collectWorkbook(path string) (Files, error) {
	if !hasEnding(path, workbookEndings) {
		return nil, inputerr.Place{File: path}.Errorf("a model's tables are a folder of CSV or TSV files, or one .xlsx workbook with a sheet a table")
	}
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	if len(data) == 0 {
		return nil, inputerr.Place{File: path}.Errorf("the file is empty")
	}
	return Files{filepath.Base(path): data}, nil
}

// ReadFile reads a user's file of at most MaxBytes. Its failures are input errors.
func ReadFile(path string) ([]byte, error) {
	// Asking first refuses a huge file at once, and does not wait on a pipe.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, fileError(path, err)
	case !info.Mode().IsRegular():
		return nil, inputerr.Place{File: path}.Errorf("this is not an ordinary file")
	case info.Size() > MaxBytes:
		return nil, inputerr.Place{File: path}.Errorf("the file has %d MiB, and the limit is %d MiB", info.Size()>>20, MaxBytes>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	return data, nil
}

func fileError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return inputerr.Place{File: path}.Errorf("%v", err)
}
