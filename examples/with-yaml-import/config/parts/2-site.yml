api:
  docs: !fill { path: URL, parameters: [/docs, 'https://example.test'] }
