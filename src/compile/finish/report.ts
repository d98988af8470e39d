export type Report = unknown;
