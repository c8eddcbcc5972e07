package modelfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFindGivesNaturalOrder(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "study [1]*")
	for _, name := range strings.Fields("run10.lp run2.lp run02b.lp ._run2.lp notes.txt run1.mps.gz sub.lp/x.lp") {
		path := filepath.Join(folder, "runs", name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, nil, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string]string{
		"runs/*.lp":        "runs/run2.lp runs/run02b.lp runs/run10.lp",
		"runs":             "runs/run1.mps.gz runs/run2.lp runs/run02b.lp runs/run10.lp",
		"runs/../*/*/x.lp": "runs/sub.lp/x.lp",
		"runs/*.mop":       "",
		"runs/[":           "",
	} {
		if got, err := Find(folder, pattern); strings.Join(got, " ") != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %v, %v", pattern, got, err)
		}
	}
}
