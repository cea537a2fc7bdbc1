import type { Service, ServiceOptions } from '../service/service.ts';

export function withDemo(service: Service, _options: Pick<ServiceOptions, 'settingsFile'>): Service {
  return service;
}
