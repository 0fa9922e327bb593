// What the server sends. Only the type checker reads this file.

type Vector = [east: number, north: number, up: number];

interface Place {
  l?: number;
  m?: number;
  az?: number;
  el?: number;
  x?: number;
  y?: number;
  name?: string;
  track?: number;
  value?: number;
  power?: number;
  power_error?: number;
  position_error?: number;
  level_db?: number;
  stokes?: Record<string, number>;
}

interface Result {
  array: string;
  frequency_hz: number;
  eigensolver?: string;
  method: string;
  start: string;
  end: string;
  fill?: number;
  sensors: number;
  flagged: number[];
  flag_reasons: string[];
  sensor_power: (number | null)[];
  sensor_floor?: (number | null)[];
  sensor_gain?: number[];
  sensor_phase?: number[];
  selfcal?: { sources?: string[]; age_s: number; residual: number };
  subtracted?: Place[];
  stokes?: string[];
  band?: string;
  sieve?: number;
  compact?: boolean;
  noise_floor?: number;
  sources?: Place[];
  warnings?: { kind: string; message: string; sensors?: number[] }[];
  peaks?: Place[];
  watched?: Place[];
  eigenvalues?: number[];
  bic?: number[];
  problem?: string;
  fits?: string;
}

interface SkyMap {
  columns: number;
  rows: number;
  values: string;
  sky?: { extent: number; az: number; el: number };
  plane?: { x0: number; x1: number; y0: number; y1: number };
}

interface Shown {
  type: "window";
  result: Result;
  map?: SkyMap;
  polarised?: SkyMap[];
  significance?: SkyMap;
  layout: { name: string; east: number; north: number; up: number }[];
}

interface Alert extends Place {
  id: string;
  array: string;
  frequency_hz?: number;
  kind: string;
  raised: string;
  message: string;
  cleared?: string;
  cleared_message?: string;
  acknowledged?: string;
  sigma?: number;
  low_hz?: number;
  high_hz?: number;
}

interface Status {
  type: "status";
  now: number;
  kafka: boolean;
  recorded: boolean;
  photo: boolean;
  trouble: string;
  series: number;
  written?: number;
}

type Pushed = Shown | Status | { type: "alert"; alert: Alert };

interface Series {
  array: string;
  frequency: string;
  band: string;
  method: string;
  first: string;
  last: string;
}

interface Trends {
  stepMillis: number;
  curves: Record<string, { millis: number; low: number; mean: number; high: number }[]>;
  places: Record<string, string>;
}

type SensorFigure = "sensor_power" | "sensor_floor" | "sensor_gain" | "sensor_phase";

type SensorPoint = { millis: number } & Record<SensorFigure, (number | null)[]>;

interface Waterfall {
  frequencies: string[];
  fromMillis: number;
  stepMillis: number;
  rows: (number | null)[][];
}

/** How values become colours. A limit that is NaN follows the map. */
interface Scale {
  kind: string;
  low: number;
  high: number;
}
