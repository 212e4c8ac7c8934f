// The costs on which methods are compared. `id` names a cost in the data.

export const costs = [
  { id: 'iterations', name: 'Iterations', best: 'Fewest iterations', more: 'as many' },
  { id: 'broadcasts', name: 'Broadcasts', best: 'Fewest broadcasts', more: 'as many' },
  { id: 'messages', name: 'Messages', best: 'Fewest messages', more: 'as many' },
  { id: 'bits', name: 'Bits sent', best: 'Fewest bits', more: 'as many', unit: 'bit' },
  { id: 'time_s', name: 'Simulated time', best: 'Shortest time', more: 'as long', unit: 's' },
];

// Messages and broadcasts count the same traffic, so charts and cards show one at a time.
export const trafficCosts = ['messages', 'broadcasts'];
export const shownCosts = (traffic) =>
  costs.filter(({ id }) => id === traffic || !trafficCosts.includes(id));
