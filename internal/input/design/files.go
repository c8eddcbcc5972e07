package design

import "github.com/ecosweep/ecosweep/internal/input/spreadsheet"

// Files is the kind of design that has a scenario for each model file.
const Files = "files"

// OfFiles returns the design without parameters that has a scenario for each label.
func OfFiles(labels []string) Design { return fileList(labels) }

type fileList []string

func (l fileList) Len() int64                   { return int64(len(l)) }
func (l fileList) Label(index int64) string     { return l[index] }
func (fileList) At(int64, []spreadsheet.Value)  {}
func (fileList) IsText(int) bool                { return false }
func (fileList) Probes(int) []spreadsheet.Value { return nil }
