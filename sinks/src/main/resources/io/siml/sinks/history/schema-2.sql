-- A column that has the name of a field of result.proto is filled from that field.
ALTER TABLE windows ADD COLUMN compact BOOLEAN;
ALTER TABLE windows ADD COLUMN band TEXT;
ALTER TABLE windows ADD COLUMN low_hz DOUBLE PRECISION;
ALTER TABLE windows ADD COLUMN high_hz DOUBLE PRECISION;
ALTER TABLE windows ADD COLUMN stokes TEXT;
ALTER TABLE windows ADD COLUMN selfcal_sources TEXT;
ALTER TABLE windows ADD COLUMN selfcal_age_s DOUBLE PRECISION;
ALTER TABLE windows ADD COLUMN selfcal_residual DOUBLE PRECISION;

ALTER TABLE alerts ADD COLUMN az DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN el DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN x DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN y DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN z DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN sigma DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN low_hz DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN high_hz DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN name TEXT;
ALTER TABLE alerts ADD COLUMN acknowledged_ns BIGINT;

CREATE TABLE subtracted (
  series_id BIGINT NOT NULL,
  start_ns BIGINT NOT NULL,
  name TEXT NOT NULL,
  az DOUBLE PRECISION,
  el DOUBLE PRECISION,
  x DOUBLE PRECISION,
  y DOUBLE PRECISION,
  z DOUBLE PRECISION,
  power DOUBLE PRECISION,
  PRIMARY KEY (series_id, start_ns, name)
) /* clustered */;

CREATE TABLE sources (
  series_id BIGINT NOT NULL,
  start_ns BIGINT NOT NULL,
  rank INTEGER NOT NULL,
  l DOUBLE PRECISION,
  m DOUBLE PRECISION,
  az DOUBLE PRECISION,
  el DOUBLE PRECISION,
  x DOUBLE PRECISION,
  y DOUBLE PRECISION,
  z DOUBLE PRECISION,
  power DOUBLE PRECISION,
  power_error DOUBLE PRECISION,
  position_error DOUBLE PRECISION,
  level_db DOUBLE PRECISION,
  ra DOUBLE PRECISION,
  dec DOUBLE PRECISION,
  name TEXT,
  track BIGINT,
  stokes_i DOUBLE PRECISION,
  stokes_q DOUBLE PRECISION,
  stokes_u DOUBLE PRECISION,
  stokes_v DOUBLE PRECISION,
  PRIMARY KEY (series_id, start_ns, rank)
) /* clustered */;

CREATE TABLE warnings (
  series_id BIGINT NOT NULL,
  start_ns BIGINT NOT NULL,
  kind TEXT NOT NULL,
  message TEXT NOT NULL,
  sensors TEXT,
  PRIMARY KEY (series_id, start_ns, kind)
) /* clustered */;

-- Tracks follow the sources. Windows from before this table had them on their peaks alone.
CREATE VIEW tracked AS
  SELECT series_id, start_ns, track, power, name, az, el, x, y FROM sources WHERE track IS NOT NULL
  UNION ALL SELECT series_id, start_ns, track, COALESCE(power, value), name, az, el, x, y FROM peaks
    WHERE track IS NOT NULL AND NOT EXISTS
      (SELECT 1 FROM sources WHERE sources.series_id = peaks.series_id AND sources.start_ns = peaks.start_ns);

REPLACE VIEW readings AS
  SELECT series_id, start_ns, 'noise_floor' AS curve, noise_floor AS value FROM windows
  UNION ALL SELECT series_id, start_ns, 'sieve', CAST(sieve AS DOUBLE PRECISION) FROM windows
  UNION ALL SELECT series_id, start_ns, 'fill', fill FROM windows
  UNION ALL SELECT series_id, start_ns, 'watch:' || name, power FROM watched
  UNION ALL SELECT series_id, start_ns, 'track:' || track, power FROM tracked;
