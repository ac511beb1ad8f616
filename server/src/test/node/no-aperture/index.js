// node-mahi takes aperture from Git, not from npm. Only its authorize() uses it, which no test calls.
