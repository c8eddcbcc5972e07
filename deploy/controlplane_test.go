package deploy

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// controlPlane is a Kubernetes API server with its job controller, and no nodes.
type controlPlane struct {
	url, token, kubeconfig string
	client                 *http.Client
}

func startControlPlane(t *testing.T) *controlPlane {
	needLong(t, "etcd", "kube-apiserver", "kube-controller-manager", "kubectl")
	host, dir := newHost(t), t.TempDir()
	write := func(name, text string) string {
		path := filepath.Join(dir, name)
		check(t, os.WriteFile(path, []byte(text), 0o600))
		return path
	}
	k := &controlPlane{url: "https://" + host + ":6443", token: rand.Text()}
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	check(t, err)
	keyFile := write("key", string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})))

	etcd, peer := "http://"+host+":2379", "http://"+host+":2380"
	start(t, nil, "etcd", "--listen-client-urls", etcd, "--advertise-client-urls", etcd,
		"--listen-peer-urls", peer, "--initial-advertise-peer-urls", peer, "--initial-cluster", "default="+peer)
	server := start(t, nil, "kube-apiserver", "--etcd-servers", etcd, "--cert-dir", dir,
		"--bind-address", host, "--advertise-address", host, "--endpoint-reconciler-type", "none",
		"--token-auth-file", write("tokens", k.token+",admin,admin,system:masters\n"), "--service-cluster-ip-range", "10.0.0.0/24",
		"--service-account-issuer", k.url, "--service-account-key-file", keyFile, "--service-account-signing-key-file", keyFile)
	t.Cleanup(func() { _ = server.Process.Kill() }) // without etcd, it would take a minute to stop
	server.awaitLog(t, "Serving securely")

	certificate, roots := filepath.Join(dir, "apiserver.crt"), x509.NewCertPool()
	text, err := os.ReadFile(certificate)
	check(t, err)
	roots.AppendCertsFromPEM(text)
	k.client = &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}}
	await(t, "the API server", func() bool { return k.request(t, http.MethodGet, "/readyz", "", nil) == http.StatusOK })
	k.kubeconfig = write("kubeconfig", fmt.Sprintf(`{"apiVersion": "v1", "kind": "Config", "current-context": "test",
		"clusters": [{"name": "test", "cluster": {"server": %q, "certificate-authority": %q}}],
		"users": [{"name": "test", "user": {"token": %q}}],
		"contexts": [{"name": "test", "context": {"cluster": "test", "user": "test"}}]}`, k.url, certificate, k.token))
	start(t, nil, "kube-controller-manager", "--kubeconfig", k.kubeconfig, "--secure-port", "0", "--leader-elect=false",
		"--controllers", "job,serviceaccount")
	return k
}

// request returns the status of a call, whose body may be a merge patch. It decodes into answer, if given.
func (k *controlPlane) request(t *testing.T, method, path, patch string, answer any) int {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, k.url+path, strings.NewReader(patch))
	check(t, err)
	request.Header.Set("Authorization", "Bearer "+k.token)
	request.Header.Set("Content-Type", "application/merge-patch+json")
	response, err := k.client.Do(request)
	check(t, err)
	defer func() { _ = response.Body.Close() }()
	if answer != nil {
		check(t, json.NewDecoder(response.Body).Decode(answer))
	}
	return response.StatusCode
}

func (k *controlPlane) kubectl(t *testing.T, args ...string) process {
	return start(t, []string{"KUBECONFIG=" + k.kubeconfig, "HOME=" + t.TempDir()}, "kubectl", args...)
}
