package version

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
)

func TestABuildIsNamedByItsCode(t *testing.T) {
	clean := []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.modified", Value: "false"}}
	edited := []debug.BuildSetting{clean[0], {Key: "vcs.modified", Value: "true"}}
	required := &debug.Module{Path: module, Version: "v1.2.3"}
	replaced := &debug.Module{Path: module, Version: "v1.2.3", Replace: &debug.Module{Path: "../ecosweep"}}
	for _, c := range []struct {
		info debug.BuildInfo
		want string
	}{
		{debug.BuildInfo{}, "0.1.0-dev+bin.hash"},
		{debug.BuildInfo{Settings: clean}, "0.1.0-dev+0123456789ab"},
		{debug.BuildInfo{Settings: edited}, "0.1.0-dev+0123456789ab.bin.hash"},
		{debug.BuildInfo{Deps: []*debug.Module{required}}, "1.2.3+bin.hash"},
		{debug.BuildInfo{Deps: []*debug.Module{replaced}, Settings: clean}, "0.1.0-dev+0123456789ab.bin.hash"},
	} {
		if got := describe(&c.info, func() string { return "hash" }); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestProgramsOfOneSizeThatDifferInALetterHaveOtherHashes(t *testing.T) {
	dir := t.TempDir()
	build := func(name, word string, flags ...string) (hash string, program []byte) {
		source, path := filepath.Join(dir, "main.go"), filepath.Join(dir, name)
		if err := os.WriteFile(source, []byte("package main\nfunc main() { println(`"+word+"`) }\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.Command("go", append(append([]string{"build", "-o", path}, flags...), source)...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		hash, err := fileHash(path)
		if err != nil {
			t.Fatal(err)
		}
		program, _ = os.ReadFile(path)
		return hash, program
	}
	first, program := build("first", "a")
	id, err := exec.Command("go", "tool", "buildid", filepath.Join(dir, "first")).Output()
	if found := contentID(program[:buildIDWithin]); err != nil || !strings.HasSuffix(string(id), "/"+string(found)+"\n") {
		t.Errorf("found %q in the build ID %q; error %v", found, id, err)
	}
	again, _ := build("again", "a")
	other, _ := build("other", "b")
	if first != again || first == other {
		t.Errorf("the same program has %s and %s, and another %s", first, again, other)
	}
	bare, _ := build("bare", "a", "-ldflags=-buildid=")
	if otherBare, _ := build("other-bare", "b", "-ldflags=-buildid="); bare == otherBare {
		t.Errorf("without build IDs, both have %s", bare)
	}
}
