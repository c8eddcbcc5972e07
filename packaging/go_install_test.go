package packaging

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

const module = "github.com/ecosweep/ecosweep"

const usersProgram = `package main

import "` + module + `"

func main() { ecosweep.Main() }
`

// TestTheGoCommandInstallsFromGit takes the last commit through git, far from any checkout.
func TestTheGoCommandInstallsFromGit(t *testing.T) {
	testenv.Long(t)
	work := t.TempDir()
	repository := filepath.Join(work, "repository")
	run(t, work, nil, "git", "clone", "--quiet", "file://"+testenv.Root(), repository)
	run(t, repository, nil, "git", "tag", "v1.2.3-rc1")
	highs, err := filepath.EvalSymlinks(filepath.Join(testenv.Root(), ".highs"))
	check(t, err)
	setting := func(name string) string { return strings.TrimSpace(run(t, work, nil, "go", "env", name)) }
	with := func(variables ...string) []string {
		// The other modules come from this machine's cache, and ours stays out of it.
		return append(append(os.Environ(),
			"GOPRIVATE="+module, "GOSUMDB=off", "GOBIN="+work, "GOFLAGS="+setting("GOFLAGS")+" -modcacherw", "GOMODCACHE="+filepath.Join(work, "modules"),
			"GOPROXY=file://"+setting("GOMODCACHE")+"/cache/download,"+setting("GOPROXY"), "GIT_ALLOW_PROTOCOL=file",
			"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://"+repository+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module,
		), variables...)
	}

	t.Run("go install, with pkg-config", func(t *testing.T) {
		run(t, work, with("PKG_CONFIG_PATH="+highs+"/lib/pkgconfig"),
			"go", "install", "-tags", "netgo,osusergo,pkgconfig", "-ldflags", "-r "+highs+"/lib", module+"/cmd/ecosweep@v1.2.3-rc1")
		tryAsANewUser(t, filepath.Join(work, "ecosweep"))
	})
	t.Run("go get, with cgo's variables", func(t *testing.T) {
		own := t.TempDir()
		env := with("CGO_CFLAGS=-I"+highs+"/include/highs", "CGO_LDFLAGS=-L"+highs+"/lib -Wl,-rpath,"+highs+"/lib")
		check(t, os.WriteFile(filepath.Join(own, "main.go"), []byte(usersProgram), 0o600))
		run(t, own, env, "go", "mod", "init", "example.org/own")
		run(t, own, env, "go", "get", module+"@v1.2.3-rc1")
		run(t, own, env, "go", "build", "-o", "own")
		tryAsANewUser(t, filepath.Join(own, "own"))
	})
}
