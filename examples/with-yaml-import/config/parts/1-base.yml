api:
  host: !fill 'lookUp;["api"]'
  retries: '{defaults.retries}'
