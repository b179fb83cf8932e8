/visits: !fill:app.countVisits
  counter: ${self:counter}
