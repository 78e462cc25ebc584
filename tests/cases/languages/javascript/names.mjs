export default function getMonday(date) {
  const copy = new Date(date);
  copy.setDate(copy.getDate() - copy.getDay() + 1);
  return copy;
}

export const lastDay = (d) => new Date(d.getFullYear(), d.getMonth() + 1, 0);
