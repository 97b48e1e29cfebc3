# fem solve examples/sirc-influenza.yaml -o sirc.png -o sirc.csv
#
# Influenza among the susceptible, infective, recovered and cross-immune parts of a population, in
# years. With no mesh, the fields are ordinary differential equations. The scheme keeps them positive,
# and their sum at 1, with steps at which `--set method=euler` fails. From Mehdizadeh Khalsaraei,
# Shokri, Ramos and Heydari (2021), "A positive and elementary stable nonstandard explicit scheme for a
# mathematical model of the influenza disease".
title: SIRC influenza
parameters: { mu: 0.02, alpha: 73, delta: 1, gamma: 0.5, sigma: 0.05, beta: 100 }
fields: # q' + reaction q = source; S_new is the value that this step has just given S
  S: { initial: 0.72, reaction: 2*mu + beta*I, source: mu + mu*S + gamma*C }
  I: { initial: 0.001, reaction: 2*mu + alpha, source: (beta*S_new + sigma*beta*C + mu)*I }
  R: { initial: 0.109, reaction: 2*mu + delta, source: (1 - sigma)*beta*C*I + alpha*I_new + mu*R }
  C: { initial: 0.17, reaction: 2*mu, source: delta*R_new + (mu - gamma - beta*I)*C }
method: { name: nsfd, denominator: 1 - exp(-dt) }
time: { end: 45, step: 0.1 }
