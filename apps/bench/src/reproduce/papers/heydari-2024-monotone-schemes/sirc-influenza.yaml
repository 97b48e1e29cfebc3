# Mehdizadeh Khalsaraei, Shokri, Ramos and Heydari (2021), with customary values of the parameters.
title: SIRC influenza
parameters: { mu: 0.02, alpha: 73, delta: 1, gamma: 0.5, sigma: 0.05, beta: 100 }
fields:
  S: { initial: 0.72, reaction: 2*mu + beta*I, source: mu + mu*S + gamma*C }
  I: { initial: 0.001, reaction: 2*mu + alpha, source: (beta*S_new + sigma*beta*C + mu)*I }
  R: { initial: 0.109, reaction: 2*mu + delta, source: (1 - sigma)*beta*C*I + alpha*I_new + mu*R }
  C: { initial: 0.17, reaction: 2*mu, source: delta*R_new + (mu - gamma - beta*I)*C }
method: { name: nsfd, denominator: 1 - exp(-dt) }
time: { end: 45, step: 0.1 }
