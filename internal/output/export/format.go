package export

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Format is a kind of file to export to.
type Format struct {
	Name string
	// Binary says that the format is not for a terminal.
	Binary  bool
	endings []string
	write   func(io.Writer, *source) error
}

// The first is the default.
var formats = []*Format{
	{Name: "csv", endings: []string{".csv"}, write: writeCSV},
	{Name: "jsonl", endings: []string{".jsonl", ".ndjson"}, write: writeJSONLines},
	{Name: "parquet", Binary: true, endings: []string{".parquet", ".pq"}, write: writeParquet},
	{Name: "xlsx", Binary: true, endings: []string{".xlsx"}, write: writeWorkbook},
}

// misleadingEndings promise a format that the default is not.
var misleadingEndings = []string{".json", ".xls", ".ods", ".tsv", ".arrow", ".feather", ".gz", ".zip", ".zst", ".html"}

// FormatNames lists the formats.
func FormatNames() []string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = format.Name
	}
	return names
}

// ChooseFormat returns the format of that name or, if the name is "", the one that the file's
// ending stands for, else CSV.
func ChooseFormat(name, file string) (*Format, error) {
	ending, known := strings.ToLower(filepath.Ext(file)), strings.Join(FormatNames(), ", ")
	for _, format := range formats {
		if strings.EqualFold(name, format.Name) || name == "" && slices.Contains(format.endings, ending) {
			return format, nil
		}
	}
	if name != "" {
		return nil, inputerr.Place{File: "--format"}.Errorf("%q is not one of %s%s", name, known, inputerr.Suggest(name, FormatNames()))
	}
	if slices.Contains(misleadingEndings, ending) {
		return nil, inputerr.Place{File: file}.Errorf("there is no format for the ending %s; use another ending, or --format (%s)", ending, known)
	}
	return formats[0], nil
}
