export const ENTRY = 'main.yml';

export const sample = {
  'main.yml': `stage: \${opt:stage, 'dev'}

# Later layers win.
<<: !import/merge
  - base.yml
  - stages/\${self:stage}.yml

# A call: URL, Date and Math are in the data.
api: !fill:URL https://\${self:domain}/v1
`,
  'base.yml': `domain: localhost
db:
  host: localhost
  port: !!int \${env:DB_PORT, 5432}
  debug: true
plugins: [log]
`,
  'stages/dev.yml': `db:
  name: shop_dev
`,
  'stages/prod.yml': `domain: shop.example
db:
  host: db.\${self:domain}
  password: \${env:DB_PASSWORD}
  debug: !reset
plugins: !append [metrics]
`,
};

export const data = { URL, Date, Math };
