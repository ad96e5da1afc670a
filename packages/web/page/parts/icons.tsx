import type { VNode } from "preact";

const PATHS = {
  home: "M4 11l8-7 8 7v9h-5v-6H9v6H4z",
  list: "M9 6h11M9 12h11M9 18h11M4.5 6h.01M4.5 12h.01M4.5 18h.01",
  upload: "M12 15V4m-4.5 4.5L12 4l4.5 4.5M4 15v5h16v-5",
  check: "M21 12a9 9 0 11-18 0 9 9 0 0118 0M8 12.5l3 3 5-6",
  chart: "M5 20v-7m7 7V5m7 15V10",
  send: "M4 8h15m-4-4l4 4-4 4M20 16H5m4-4l-4 4 4 4",
  bank: "M3 9l9-5 9 5zM6 12v5m6-5v5m6-5v5M3 20h18",
  plus: "M12 5v14M5 12h14",
  sync: "M20 11A8 8 0 006 7L4 9m0-5v5h5M4 13a8 8 0 0014 4l2-2m0 5v-5h-5",
  alert: "M21 12a9 9 0 11-18 0 9 9 0 0118 0M12 7.5V13m0 3.5h.01",
  close: "M6 6l12 12M18 6L6 18",
  lock: "M5 11h14v9H5zm3 0V8a4 4 0 018 0v3",
  search: "M17 10.5a6.5 6.5 0 11-13 0 6.5 6.5 0 0113 0M15.5 15.5L20 20",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
