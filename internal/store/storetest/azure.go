package storetest

import (
	"bufio"
	"encoding/base64"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/Azure/azure-sdk-for-go/sdk/storage/azblob/container"

	"xrph/internal/store"
)

const azureAccount = "storetest"

var azureKey = base64.StdEncoding.EncodeToString([]byte(Secret))

// azure returns an empty container on an Azurite of its own.
func azure(t *testing.T, middleware Middleware) store.Location {
	t.Helper()
	executable := os.Getenv("XRPH_AZURITE")
	if executable == "" {
		t.Skip("set XRPH_AZURITE to the azurite-blob executable to test Azure")
	}
	setenv(t, map[string]string{"AZURE_STORAGE_ACCOUNT": azureAccount, "AZURE_STORAGE_KEY": azureKey, "AZURE_STORAGE_SAS_TOKEN": ""})
	server, name := startAzurite(t, executable), newBucketName()
	createContainer(t, server.JoinPath(azureAccount, name))
	proxy := httputil.NewSingleHostReverseProxy(server)
	proxy.ErrorLog = silence
	return parse(t, "azblob://"+name+"?localemu=true&protocol=http&domain="+serve(t, proxy, middleware))
}

// startAzurite runs Azurite until the test ends, and returns its address.
func startAzurite(t *testing.T, executable string) *url.URL {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), executable, "--blobHost", "127.0.0.1", "--blobPort", "0",
		"--inMemoryPersistence", "--disableTelemetry", "--skipApiVersionCheck", "--silent")
	cmd.Env = append(os.Environ(), "AZURITE_ACCOUNTS="+azureAccount+":"+azureKey)
	cmd.Stderr = t.Output()
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatalf("starting XRPH_AZURITE: %v", err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // The test's context has ended it by then.
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if _, host, ok := strings.Cut(lines.Text(), "listens on http://"); ok {
			return &url.URL{Scheme: "http", Host: strings.TrimSpace(host)}
		}
	}
	t.Fatal("Azurite ended before it listened")
	return nil
}

func createContainer(t *testing.T, address *url.URL) {
	t.Helper()
	credential, err := container.NewSharedKeyCredential(azureAccount, azureKey)
	if err != nil {
		t.Fatal(err)
	}
	client, err := container.NewClientWithSharedKeyCredential(address.String(), credential, nil)
	if err == nil {
		_, err = client.Create(t.Context(), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
}
