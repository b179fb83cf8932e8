stage: ${opt:stage, 'dev'}

# Later layers win. local.yml is for your own machine, and need not exist.
settings: !import/merge
  - defaults.yml
  - stages/${self:stage}.yml
  - optional:local.yml

logger: !import/single logger.yml

# One instance, which two routes share.
counter: !fill app.Counter

routes: !import/merge routes/
router: !fill app.Router

# A reload makes this again only if one of these four has changed.
server: !fill:app.listen
  host: 127.0.0.1
  port: 0 # any free port
  timeout: ${self:settings.timeout}
  router: ${self:router}
