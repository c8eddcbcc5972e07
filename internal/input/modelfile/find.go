package modelfile

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Find lists the files that a pattern such as runs/*.lp matches, in natural order: run2 before run10.
// A relative pattern, and the paths that it gives, start from the folder. The name of a folder
// stands for the LP and MPS files in it. Hidden files, such as those that macOS leaves, are passed over.
func Find(folder, pattern string) ([]string, error) {
	if filepath.IsAbs(pattern) {
		folder = ""
	}
	glob, isFolder := filepath.Join(literal(folder), pattern), false
	if info, err := os.Stat(filepath.Join(folder, pattern)); err == nil {
		glob, isFolder = literal(filepath.Join(folder, pattern)), info.IsDir()
	}
	if isFolder {
		glob = filepath.Join(glob, "*")
	}
	matches, err := filepath.Glob(glob)
	if err != nil {
		return nil, fmt.Errorf("%q is no valid pattern; it may have *, ? and [0-9]", pattern)
	}
	var paths []string
	for _, match := range matches {
		if info, err := os.Stat(match); (err == nil && info.IsDir()) || strings.HasPrefix(filepath.Base(match), ".") || (isFolder && Format(match) == "") {
			continue
		}
		if relative, err := filepath.Rel(folder, match); err == nil && folder != "" {
			match = relative
		}
		paths = append(paths, match)
	}
	if paths == nil {
		return nil, fmt.Errorf("no model file matches %s (a path is relative to the study file)", filepath.Join(folder, pattern))
	}
	slices.SortFunc(paths, func(a, b string) int { return cmp.Or(compareNaturally(a, b), strings.Compare(a, b)) })
	return paths, nil
}

var literal = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`).Replace

// compareNaturally compares runs of digits by their value.
func compareNaturally(a, b string) int {
	for a != "" && b != "" {
		if !isDigit(a[0]) || !isDigit(b[0]) {
			if a[0] != b[0] {
				return cmp.Compare(a[0], b[0])
			}
			a, b = a[1:], b[1:]
			continue
		}
		var left, right string
		left, a = cutDigits(a)
		right, b = cutDigits(b)
		if order := cmp.Or(cmp.Compare(len(left), len(right)), strings.Compare(left, right)); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

// cutDigits leaves out leading zeros.
func cutDigits(text string) (digits, rest string) {
	rest = strings.TrimLeft(text, "0123456789")
	return strings.TrimLeft(text[:len(text)-len(rest)], "0"), rest
}
