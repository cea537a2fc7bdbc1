/** Every screen of the navigation rail, in order. The first that suits the phase is shown at start. */
import {
  Activity,
  type LucideIcon,
  MessageCircle,
  MonitorPlay,
  Network,
  QrCode,
  RadioTower,
  Settings,
  UserPlus,
} from 'lucide-react';
import type { ComponentType } from 'react';
import { CardScreen } from '../card/CardScreen.tsx';
import { ChatScreen } from '../chat/ChatScreen.tsx';
import { UnreadTotal } from '../chat/UnreadTotal.tsx';
import { ConnectionsScreen } from '../connections/ConnectionsScreen.tsx';
import { AddContactScreen } from '../contacts/AddContactScreen.tsx';
import { DemoScreen } from '../demo/DemoScreen.tsx';
import { MonitorScreen } from '../monitor/MonitorScreen.tsx';
import { RelayScreen } from '../relay/RelayScreen.tsx';
import { SettingsScreen } from '../settings/SettingsScreen.tsx';
import type { ScreenId } from '../state/navigation.ts';

export type WorkingPhase = 'open' | 'relay';

export interface Screen {
  id: ScreenId;
  icon: LucideIcon;
  View: ComponentType;
  phases: readonly WorkingPhase[];
  onlyInDemo?: true;
  Badge?: ComponentType;
}

export const SCREENS: readonly Screen[] = [
  { id: 'demo', icon: MonitorPlay, View: DemoScreen, phases: ['open'], onlyInDemo: true },
  { id: 'chat', icon: MessageCircle, View: ChatScreen, phases: ['open'], Badge: UnreadTotal },
  { id: 'card', icon: QrCode, View: CardScreen, phases: ['open'] },
  { id: 'contacts', icon: UserPlus, View: AddContactScreen, phases: ['open'] },
  { id: 'relay', icon: RadioTower, View: RelayScreen, phases: ['relay'] },
  { id: 'connections', icon: Network, View: ConnectionsScreen, phases: ['open', 'relay'] },
  { id: 'monitor', icon: Activity, View: MonitorScreen, phases: ['open', 'relay'] },
  { id: 'settings', icon: Settings, View: SettingsScreen, phases: ['open', 'relay'] },
];
