// The entry `trust-inspector/core`: what needs no Node and makes no request.
export { parseRobotsTxt, type RobotsTxt, type RobotsVerdict } from '#lib/policy/rfc9309/robots-txt.ts';
export { reportSchema } from '#lib/report/schema.ts';
export type { BotReport, Evidence, Finding, Report } from '#lib/report/schema.ts';
export type { Trust } from '#lib/report/trust-schema.ts';
export type { ExpectationEntry } from '#lib/tools/gates/expectation-file.ts';
export { checkExpectations } from './check-expectations.ts';
export type { AnswerOptions, UnmetExpectation } from './types.ts';
export { verifyAnswer } from './verify-answer.ts';
