!fill:winston.createLogger
level: ${self:settings.logLevel}
levels: '{winston.config.npm.levels}'
format: !fill:winston.format.combine
  - !fill winston.format.errors
  - !fill winston.format.simple
transports:
  - !fill:winston.transports.Console
    stderrLevels: [error]
