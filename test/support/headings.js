// Everyday headings that say nothing of a problem, though many have a word that could.
const split = (text) => text.trim().split(/\s*,\s*/);

const PLAIN = split(`
  address, street, zip, postcode, county, state, region, country, district, manager, owner, contact, phone, fax, email,
  website, notes, comments, status, category, segment, channel, brand, colour, rating, score, priority, elevation, floor,
  area, sqft, staff, employees, beds, docks, parking, opened, closed, updated, year, month, week, quarter, timezone,
  currency, tax, vat, margin, revenue, profit, sales, price, discount, budget, age, income, temperature, rainfall, speed,
  lanes, width, height, length, depth, level, tier, zone, territory, route, carrier, driver, vehicle, shift, hours`);

const TEMPTING = split(`
  cost, fixed, rent, demand, weight, volume, orders, population, quantity, capacity, distance, time, duration, km, miles,
  lat, long, x, y, site, store, customer, city, name, code`);

const BEFORE = split("is, max, last, hq, previous, competitor, toll, parcel, lead, air");
const AFTER = split("zone, centre, phone, review year, class, flag, manager, per kg, limit, source");

export const EVERYDAY_HEADINGS = [
  ...PLAIN,
  ...TEMPTING.flatMap((word) => [
    ...BEFORE.map((it) => `${it} ${word}`),
    ...AFTER.map((it) => `${word} ${it}`),
  ]),
];
