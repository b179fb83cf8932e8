/hello: !fill:app.greet
  # An async function: the load waits for it.
  greeting: !fill:app.fetchGreeting ${self:settings.language}
  counter: ${self:counter}
