import { vi } from 'vitest'

// Test files share a process, to keep src-core compiled. Every other module starts anew for each file.
vi.resetModules()
