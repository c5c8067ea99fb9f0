/** A spreadsheet counts days from here, so an earlier date is only a time of day. */
const FIRST_YEAR = 1900;

/** `2025-01-31`, `2025-01-31 08:30` or `08:30`, in UTC, to the nearest second. */
export function dateText(date: Date): string {
  const rounded = new Date(Math.round(date.getTime() / 1000) * 1000);
  if (Number.isNaN(rounded.getTime())) return "#DATE!";
  const [day, clock] = rounded.toISOString().slice(0, -".000Z".length).split("T");
  const time = clock.replace(/:00$/, "");
  if (rounded.getUTCFullYear() === FIRST_YEAR - 1) return time;
  return time === "00:00" ? day : `${day} ${time}`;
}
