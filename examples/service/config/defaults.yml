language: en
logLevel: info
timeout: !!int ${env:TIMEOUT_MS, 5000}
