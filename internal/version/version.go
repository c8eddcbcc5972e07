// Package version says which build of ecosweep this program is.
package version

import (
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

const (
	module     = "github.com/ecosweep/ecosweep"
	unreleased = "0.1.0-dev"
	// hashDigits is as many as Go's own pseudo-versions keep of a revision.
	hashDigits = 12
)

// Release is set by the linker's -X flag in a release build.
var Release string

// String is Release if set. Any other build is named by the version of ecosweep that it is based on
// and, after a +, by its code: the VCS revision, or the program's hash where that does not tell.
func String() string {
	if Release != "" {
		return Release
	}
	return untagged()
}

var untagged = sync.OnceValue(func() string { return describe(buildInfo(), executableHash) })

func describe(info *debug.BuildInfo, hash func() string) string {
	// go install names the version of a module that it has fetched and verified.
	if info.Main.Path == module && info.Main.Sum != "" {
		return strings.TrimPrefix(info.Main.Version, "v")
	}
	base, replaced := unreleased, false
	for _, dependency := range info.Deps {
		if dependency.Replace != nil {
			replaced = true // by a folder, perhaps, that the revision does not cover
		} else if dependency.Path == module {
			base = strings.TrimPrefix(dependency.Version, "v")
		}
	}
	var code []string
	revision := setting(info, "vcs.revision")
	if revision != "" {
		code = append(code, revision[:min(len(revision), hashDigits)])
	}
	if revision == "" || replaced || setting(info, "vcs.modified") == "true" {
		code = append(code, "bin", hash())
	}
	return base + "+" + strings.Join(code, ".")
}

// Architecture is the kind of CPU that the program was built for, such as amd64. Go fuses a
// multiplication with an addition on some, which changes the last digits of results.
func Architecture() string {
	if level := setting(buildInfo(), "GOAMD64"); level != "" && level != "v1" {
		return runtime.GOARCH + "/" + level
	}
	return runtime.GOARCH
}

var buildInfo = sync.OnceValue(func() *debug.BuildInfo {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info
	}
	return &debug.BuildInfo{}
})

func setting(info *debug.BuildInfo, key string) string {
	for _, s := range info.Settings {
		if s.Key == key {
			return s.Value
		}
	}
	return ""
}
