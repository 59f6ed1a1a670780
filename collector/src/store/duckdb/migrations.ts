const COMMON = `id_key BIGINT, id VARCHAR, "time" BIGINT, ts BIGINT, day DATE, app_id VARCHAR`

/**
 * Each runs once, in a transaction. A released one is never edited: add another.
 * There is no primary key, as its index costs six times the insert and must fit in memory.
 */
export const MIGRATIONS = [
  `CREATE TABLE events (
     ${COMMON}, hour UTINYINT, seq BIGINT, type VARCHAR, name VARCHAR,
     env VARCHAR, app_version VARCHAR, platform VARCHAR,
     device_id VARCHAR, user_id VARCHAR, session_id VARCHAR, device_key BIGINT, session_key BIGINT,
     path VARCHAR, page_sn VARCHAR, title VARCHAR, referrer VARCHAR, element VARCHAR, ele_sn VARCHAR,
     numeric_sns UTINYINT, duration_ms DOUBLE, device VARCHAR, query VARCHAR, props VARCHAR, exact VARCHAR
   );
   CREATE TABLE hits (${COMMON}, env VARCHAR, event VARCHAR, "key" VARCHAR, "value" VARCHAR);
   CREATE TABLE rejected (${COMMON}, device_id VARCHAR, user_id VARCHAR, reason VARCHAR, raw VARCHAR);
   CREATE TABLE drop_reports (${COMMON}, device_id VARCHAR, reason VARCHAR, total BIGINT);
   CREATE TABLE totals (
     day DATE, app_id VARCHAR, env VARCHAR, event VARCHAR, "key" VARCHAR, "value" VARCHAR, total BIGINT
   )`,
  `CREATE TABLE erasures (
     kind VARCHAR, digest VARCHAR, app_id VARCHAR, erased_at BIGINT,
     after_time BIGINT, after_seq BIGINT, until_time BIGINT, until_seq BIGINT
   );
   CREATE TABLE tokens (digest VARCHAR, name VARCHAR, role VARCHAR, apps VARCHAR, made_at BIGINT, revoked_at BIGINT);
   CREATE TABLE first_seen (app_id VARCHAR, device_id VARCHAR, device_key BIGINT, user_id VARCHAR, ts BIGINT, day DATE)`,
  `CREATE TABLE presence (app_id VARCHAR, device_key BIGINT, user_id VARCHAR, day DATE, ts BIGINT, seq BIGINT, n BIGINT);
   CREATE TABLE release_files (
     app_id VARCHAR, app_version VARCHAR, platform VARCHAR, kind VARCHAR, name VARCHAR,
     digest VARCHAR, bytes BIGINT, pushed_at BIGINT
   );
   CREATE TABLE file_parts (app_id VARCHAR, digest VARCHAR, part BIGINT, parts BIGINT, content VARCHAR);
   CREATE TABLE notices (app_id VARCHAR, app_version VARCHAR, digest VARCHAR)`,
]
